/* A line chart as SVG. `chart c = {0}` is empty. */
#ifndef CHART_H
#define CHART_H

#include "support/text.h"

enum { CHART_MOST_CURVES = 12 };

typedef struct curve {
    text label;
    double (*points)[2];
    size_t count;
} curve;

typedef struct chart {
    text title;
    const char *x_label;
    curve curves[CHART_MOST_CURVES];
    int count;
} chart;

void curve_add(curve *self, double x, double y);

/* Keeps every other point. */
void curve_thin_out(curve *self);

void chart_write_svg(text *output, const chart *self);
void chart_clear(chart *self);

#endif
