/* Regions side by side, as SVG. `figure f = {0}` is empty. */
#ifndef FIGURE_H
#define FIGURE_H

#include "stability/contour.h"

enum { MOST_PANELS = 3, MOST_LAYERS = 5 };

typedef struct layer {
    text label;
    contour outline;
} layer;

typedef struct panel {
    text title;
    const char *x_label, *y_label;
    window frame;
    layer layers[MOST_LAYERS]; /* each inside the one before, and darker */
    int count;
    double wedge; /* the angle of dashed rays about the negative axis, in degrees; 0 for none */
} panel;

typedef struct figure {
    const char *title;
    panel panels[MOST_PANELS];
    int count;
} figure;

/* The caller writes the layer's label. */
layer *panel_add_layer(panel *self, const plane_set *set, int cells);

bool figure_save(const figure *self, const char *path, failure *why);
void figure_clear(figure *self);

#endif
