/* The spectral radius of a step, in doubles, for regions and plots. */
#ifndef SPECTRUM_H
#define SPECTRUM_H

#include "scheme/scheme.h"

#include <complex.h>

typedef struct spectrum {
    const scheme *method;
    double *weights;
    bool is_triangular;
    double complex *factors; /* of each colour and derivative */
    double complex *rows;    /* each stage and output in terms of the inputs */
    double complex *work;
    int *pivots;
    slong *twins; /* each output's first equal row: summing a stiff stage again would cancel */
} spectrum;

void spectrum_init(spectrum *self, const scheme *method);
void spectrum_clear(spectrum *self);

/* On h y' = (explicit + implicit) y. Infinite at a pole. */
double spectrum_radius(const spectrum *self, double complex explicit, double complex implicit);

#endif
