#ifndef SWEEP_GROWTH_H
#define SWEEP_GROWTH_H

#include "tableau/tableau.h"

/* A sampled z < 0 at which the predictor-corrector grows on h y' = z y, all implicit; or 0. */
double sweeps_find_growth(const tableau *method);

#endif
