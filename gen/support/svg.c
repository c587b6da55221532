#include "support/svg.h"

#include "support/encoding.h"
#include "support/files.h"

#include <math.h>
#include <string.h>
#include <strings.h>

axis axis_between(double low, double high, double from, double to)
{
    const double rough = high / 6 - low / 6, unit = pow(10, floor(log10(rough)));
    const double tick = unit * (rough > 5 * unit   ? 10
                                : rough > 2 * unit ? 5
                                : rough > unit     ? 2
                                                   : 1);
    return (axis){low, high, tick, from, to};
}

double axis_place(const axis *self, double value)
{
    return self->from + (self->to - self->from) *
                            ((value / 2 - self->low / 2) / (self->high / 2 - self->low / 2));
}

bool svg_check_path(const char *path, failure *why)
{
    const char *ending = path ? strrchr(files_base_name(path), '.') : NULL;
    if (!path || (ending ? strcasecmp(ending, ".svg") == 0 : !files_hold_other(path, "<svg ")))
        return true;
    return fail_input(why, "a plot is SVG, so give a name that ends in .svg, not '%s'", path);
}

void svg_begin(text *output, int width, int height)
{
    text_format(output,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"13\">\n"
                "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
                width, height, width, height);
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

void svg_label(text *output, double x, double y, const char *anchor, const char *words)
{
    text_format(output, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">", x, y, anchor);
    write_escaped(output, words);
    text_add(output, "</text>\n");
}

static void write_ticks(text *output, const axis *self, const axis *other, bool is_x)
{
    const double first = ceil(self->low / self->tick);
    for (int k = 0; k < 12 && (first + k) * self->tick <= self->high + 1e-9 * self->tick; k++) {
        const double value = (first + k) * self->tick + 0.0, place = axis_place(self, value);
        text number = {0};
        text_format(&number, "%.*g", fabs(first) > 1e4 ? 11 : 6, value);
        text_format(output, "<path d=\"M%.1f %.1f%c%.1f\" stroke=\"black\" opacity=\"%s\"/>\n",
                    is_x ? place : other->from, is_x ? other->from : place, is_x ? 'V' : 'H',
                    other->to, value == 0 ? "0.45" : "0.13");
        svg_label(output, is_x ? place : other->from - 6, is_x ? other->from + 18 : place + 4,
                  is_x ? "middle" : "end", number.bytes);
        text_clear(&number);
    }
}

void svg_frame(text *output, const axis *x, const axis *y)
{
    write_ticks(output, x, y, true);
    write_ticks(output, y, x, false);
    text_format(output, "<path d=\"M%.1f %.1fH%.1fV%.1fH%.1fz\" fill=\"none\" stroke=\"black\"/>\n",
                x->from, y->to, x->to, y->from, x->from);
}
