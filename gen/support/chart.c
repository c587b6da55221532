#include "support/chart.h"

#include "support/encoding.h"
#include "support/memory.h"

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

static void write_escaped(text *output, const char *words)
{
    while (*words) {
        const uint32_t character = utf8_next(&words);
        const bool is_allowed = character >= ' ' && (character < 0xd800 || character > 0xdfff) &&
                                (character & ~1U) != 0xfffe && character <= 0x10ffff;
        if (character == '<' || character == '>' || character == '&')
            text_format(output, "&#%u;", (unsigned)character);
        else
            utf8_add(output, is_allowed ? character : REPLACEMENT_CHARACTER);
    }
}

static void write_label(text *output, double x, double y, const char *anchor, const char *words)
{
    text_format(output, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">", x, y, anchor);
    write_escaped(output, words);
    text_add(output, "</text>\n");
}

typedef struct axis {
    double low, high, tick;
    double from, to; /* on the page */
} axis;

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
    const double rough = (high + margin) / 6 - (low - margin) / 6,
                 unit = pow(10, floor(log10(rough)));
    const double tick = unit * (rough > 5 * unit   ? 10
                                : rough > 2 * unit ? 5
                                : rough > unit     ? 2
                                                   : 1);
    return (axis){low - margin, high + margin, tick, from, to};
}

static double place_on(const axis *self, double value)
{
    return self->from + (self->to - self->from) *
                            ((value / 2 - self->low / 2) / (self->high / 2 - self->low / 2));
}

static void write_ticks(text *output, const axis *self, bool is_x)
{
    const double first = ceil(self->low / self->tick);
    for (int k = 0; k < 12 && (first + k) * self->tick <= self->high + 1e-9 * self->tick; k++) {
        const double value = (first + k) * self->tick + 0.0, place = place_on(self, value);
        text number = {0};
        text_format(&number, "%.*g", fabs(first) > 1e4 ? 11 : 6, value);
        text_format(output, "<path d=\"M%.1f %.1f%c%d\" stroke=\"#ddd\"/>\n", is_x ? place : LEFT,
                    is_x ? TOP : place, is_x ? 'V' : 'H', is_x ? BOTTOM : RIGHT);
        write_label(output, is_x ? place : LEFT - 6, is_x ? BOTTOM + 18 : place + 4,
                    is_x ? "middle" : "end", number.bytes);
        text_clear(&number);
    }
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
        text_format(output, "%c%.1f %.1f", k ? 'L' : 'M', place_on(x, line->points[k][0]),
                    place_on(y, line->points[k][1]));
    text_add(output, "\"/>\n");
    write_label(output, RIGHT + 42, legend + 4, "start", text_string(&line->label));
}

void chart_write_svg(text *output, const chart *self)
{
    const axis x = fit_axis(self, 0, LEFT, RIGHT), y = fit_axis(self, 1, BOTTOM, TOP);
    text_format(output,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 "
                "0 %d %d\" "
                "font-family=\"sans-serif\" font-size=\"13\">\n<rect width=\"100%%\" "
                "height=\"100%%\" fill=\"white\"/>\n",
                WIDTH, HEIGHT, WIDTH, HEIGHT);
    write_ticks(output, &x, true);
    write_ticks(output, &y, false);
    text_format(output, "<path d=\"M%d %dH%dV%dH%dz\" fill=\"none\" stroke=\"black\"/>\n", LEFT,
                TOP, RIGHT, BOTTOM, LEFT);
    for (int c = 0; c < self->count; c++)
        write_curve(output, &self->curves[c], c, &x, &y);
    write_label(output, (LEFT + RIGHT) / 2.0, TOP - 16, "middle", text_string(&self->title));
    write_label(output, (LEFT + RIGHT) / 2.0, BOTTOM + 42, "middle", self->x_label);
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
