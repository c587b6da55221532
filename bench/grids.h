/* The models on grids that bench/local.mk emits. */
#ifndef BENCH_GRIDS_H
#define BENCH_GRIDS_H

#include <imex.h>

enum { MOST_PARAMETERS = 64 };

extern const imex_model brusselator_model, brusselator2d_model, brusselator256_model,
    brusselator3d_model, variable2d_model, variable3d_model, allen_cahn_model;

#endif
