/* The outline of a set in the plane that is known only point by point. */
#ifndef CONTOUR_H
#define CONTOUR_H

#include "support/chart.h"

enum { SEARCHED_CELLS = 16 };

typedef struct plane_set {
    bool (*holds)(void *data, double x, double y);
    void *data;
    bool is_symmetric; /* about y = 0, as its window then is */
    bool is_costly;    /* so outlines are sought on a coarse grid, and followed on the fine one */
} plane_set;

typedef struct window {
    double left, right, bottom, top;
} window;

/* Closed loops with the set on their left; the window's edge closes those that reach it. */
typedef struct contour {
    curve *loops;
    size_t count;
} contour;

/* On a grid of so many cells each way; a multiple of SEARCHED_CELLS. */
void contour_trace(contour *result, const plane_set *set, window frame, int cells);
double contour_area(const contour *self);
void contour_clear(contour *self);

#endif
