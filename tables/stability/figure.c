#include "stability/figure.h"

#include "support/files.h"
#include "support/svg.h"

#include <math.h>

enum { SIDE = 340, LEFT = 72, RIGHT = 24, TOP = 62, BELOW = 88, SWATCH = 14 };

/* One hue, so that the order of the layers survives printing in grey. */
static const char *const shades[MOST_LAYERS] = {"#dbe9f6", "#a6cbe3", "#5ba3d0", "#1f6eb3",
                                                "#08376f"};

static const char *shade_of(const panel *self, int k) { return shades[self->count == 1 ? 1 : k]; }

layer *panel_add_layer(panel *self, const plane_set *set, int cells)
{
    layer *added = &self->layers[self->count++];
    contour_trace(&added->outline, set, self->frame, cells);
    return added;
}

static void write_outline(text *output, const contour *outline, const char *shade, const axis *x,
                          const axis *y)
{
    text_format(output,
                "<path fill=\"%s\" fill-rule=\"evenodd\" stroke=\"#08306b\" stroke-width=\"0.9\" "
                "stroke-linejoin=\"round\" d=\"",
                shade);
    for (const curve *loop = outline->loops; loop < outline->loops + outline->count; loop++) {
        for (size_t k = 0; k < loop->count; k++)
            text_format(output, "%c%.1f %.1f", k ? 'L' : 'M', axis_place(x, loop->points[k][0]),
                        axis_place(y, loop->points[k][1]));
        text_add(output, "z");
    }
    text_add(output, "\"/>\n");
}

static void write_wedge(text *output, const panel *self, const axis *x, const axis *y)
{
    const double turn = self->wedge * M_PI / 180,
                 length = fmin(-self->frame.left / cos(turn), self->frame.top / sin(turn));
    const double end = axis_place(x, -length * cos(turn));
    text_format(output,
                "<path fill=\"none\" stroke=\"#d55e00\" stroke-width=\"1.2\" stroke-dasharray=\"6 "
                "3\" d=\"M%.1f %.1fL%.1f %.1fL%.1f %.1f\"/>\n",
                end, axis_place(y, length * sin(turn)), axis_place(x, 0), axis_place(y, 0), end,
                axis_place(y, -length * sin(turn)));
}

static void write_panel(text *output, const panel *self, double left)
{
    const axis x = axis_between(self->frame.left, self->frame.right, left, left + SIDE);
    const axis y = axis_between(self->frame.bottom, self->frame.top, TOP + SIDE, TOP);
    for (int k = 0; k < self->count; k++) {
        const double place = left + (double)SIDE * k / self->count, line = TOP + SIDE + 60;
        write_outline(output, &self->layers[k].outline, shade_of(self, k), &x, &y);
        text_format(output, "<path d=\"M%.1f %.1fh%dv%dh-%dz\" fill=\"%s\" stroke=\"#08306b\"/>\n",
                    place, line, SWATCH, SWATCH, SWATCH, shade_of(self, k));
        svg_label(output, place + SWATCH + 5, line + SWATCH - 2, "start",
                  text_string(&self->layers[k].label));
    }
    svg_frame(output, &x, &y);
    if (self->wedge > 0 && self->frame.left < 0)
        write_wedge(output, self, &x, &y);
    svg_label(output, left + SIDE / 2.0, TOP - 10, "middle", text_string(&self->title));
    svg_label(output, left + SIDE / 2.0, TOP + SIDE + 40, "middle", self->x_label);
    text_format(output, "<g transform=\"translate(%.1f %.1f) rotate(-90)\">", left - 48,
                TOP + SIDE / 2.0);
    svg_label(output, 0, 0, "middle", self->y_label);
    text_add(output, "</g>\n");
}

bool figure_save(const figure *self, const char *path, failure *why)
{
    const int width = self->count * (LEFT + SIDE + RIGHT);
    text output = {0};
    svg_begin(&output, width, TOP + SIDE + BELOW);
    text_add(&output, "<g font-weight=\"bold\">");
    svg_label(&output, (width + LEFT - RIGHT) / 2.0, 24, "middle", self->title);
    text_add(&output, "</g>\n");
    for (int k = 0; k < self->count; k++)
        write_panel(&output, &self->panels[k], LEFT + k * (LEFT + SIDE + RIGHT));
    text_add(&output, "</svg>\n");
    const bool ok = files_replace(&(file_update){path, &output}, 1, why);
    text_clear(&output);
    return ok;
}

void figure_clear(figure *self)
{
    for (panel *each = self->panels; each < self->panels + self->count; each++) {
        text_clear(&each->title);
        for (int k = 0; k < each->count; k++) {
            text_clear(&each->layers[k].label);
            contour_clear(&each->layers[k].outline);
        }
    }
}
