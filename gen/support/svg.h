/* The parts of an SVG figure: its opening, text, and a frame with ticks. */
#ifndef SVG_H
#define SVG_H

#include "support/text.h"

typedef struct axis {
    double low, high, tick;
    double from, to; /* on the page */
} axis;

axis axis_between(double low, double high, double from, double to);
double axis_place(const axis *self, double value);

/* Refuses a name that promises another format, or whose file may be an input. Accepts NULL. */
bool svg_check_path(const char *path, failure *why);

void svg_begin(text *output, int width, int height);

/* The words may be the user's. `anchor` is start, middle or end. */
void svg_label(text *output, double x, double y, const char *anchor, const char *words);
void svg_frame(text *output, const axis *x, const axis *y);

#endif
