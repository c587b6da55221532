#include "support/chart.h"

#include "support/memory.h"
#include "support/svg.h"

#include <math.h>
#include <stdlib.h>

enum {
    WIDTH = 780,
    HEIGHT = 460,
    LEFT = 80,
    RIGHT = 600,
    TOP = 45,
    BOTTOM = 405,
    LEGEND_STEP = 22
};

/* From Okabe and Ito's palette for colour-blind readers; dashed in the second round. */
static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73",
                                      "#cc79a7", "#e69f00", "#000000"};

enum { COLOURS = sizeof colours / sizeof *colours };

void curve_add(curve *self, double x, double y)
{
    self->points = memory_grow(self->points, self->count, sizeof *self->points);
    self->points[self->count][0] = x;
    self->points[self->count++][1] = y;
}

void curve_thin_out(curve *self)
{
    self->count = (self->count + 1) / 2;
    for (size_t k = 0; k < 2 * self->count; k++)
        self->points[k / 2][k % 2] = self->points[k / 2 * 2][k % 2];
}

static axis fit_axis(const chart *self, int which, double from, double to)
{
    double low = INFINITY, high = -INFINITY;
    for (int c = 0; c < self->count; c++)
        for (size_t k = 0; k < self->curves[c].count; k++) {
            low = fmin(low, self->curves[c].points[k][which]);
            high = fmax(high, self->curves[c].points[k][which]);
        }
    const double size = fmax(fabs(low), fabs(high));
    const bool is_flat = !(high - low > 1e-9 * size + 1e-300);
    const double margin =
        is_flat ? (size > 1e-300 ? size / 10 : 1) : which * (high / 25 - low / 25);
    return axis_between(low - margin, high + margin, from, to);
}

static void write_curve(text *output, const curve *line, int number, const axis *x, const axis *y)
{
    const int legend = TOP + LEGEND_STEP / 2 + number * LEGEND_STEP;
    text_format(output,
                "<path fill=\"none\" stroke=\"%s\" stroke-width=\"1.6\" "
                "stroke-linejoin=\"round\"%s d=\"M%d %dh24",
                colours[number % COLOURS], number < COLOURS ? "" : " stroke-dasharray=\"6 3\"",
                RIGHT + 12, legend);
    for (size_t k = 0; k < line->count; k++)
        text_format(output, "%c%.1f %.1f", k ? 'L' : 'M', axis_place(x, line->points[k][0]),
                    axis_place(y, line->points[k][1]));
    text_add(output, "\"/>\n");
    svg_label(output, RIGHT + 42, legend + 4, "start", text_string(&line->label));
}

void chart_write_svg(text *output, const chart *self)
{
    const axis x = fit_axis(self, 0, LEFT, RIGHT), y = fit_axis(self, 1, BOTTOM, TOP);
    svg_begin(output, WIDTH, HEIGHT);
    svg_frame(output, &x, &y);
    for (int c = 0; c < self->count; c++)
        write_curve(output, &self->curves[c], c, &x, &y);
    svg_label(output, (LEFT + RIGHT) / 2.0, TOP - 16, "middle", text_string(&self->title));
    svg_label(output, (LEFT + RIGHT) / 2.0, BOTTOM + 42, "middle", self->x_label);
    text_add(output, "</svg>\n");
}

void chart_clear(chart *self)
{
    for (int c = 0; c < self->count; c++) {
        text_clear(&self->curves[c].label);
        free(self->curves[c].points);
    }
    text_clear(&self->title);
}
