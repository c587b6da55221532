/* A predictor-corrector on h y' = z y, all implicit, in doubles. It serves choices and warnings;
 * proofs are imextab's. */
#ifndef SWEEP_MODEL_H
#define SWEEP_MODEL_H

#include "tableau/tableau.h"

typedef double _Complex complex_number;

typedef struct sweep_model {
    sweep_variant variant;
    double theta;
    slong nodes, derivatives, sweeps;
    slong end;                   /* the row that ends the step; row `nodes` has the final weights */
    double *c;                   /* for each row */
    double *at_stage, *at_start; /* the stabiliser's polynomials */
    double *rounded;             /* [derivative][row][node] */

    complex_number *weights;   /* [row][node], at this z */
    complex_number *predicted; /* for each row, from the value 1 */
    complex_number solve;      /* the inverse of a corrector's Newton matrix */
    complex_number *stages, *previous;
    complex_number *ends;           /* of each sweep: what a step reads and writes */
    complex_number *power, *square; /* room for two matrices */
} sweep_model;

/* Sweeps beyond `most_sweeps` are left out. */
void sweep_model_init(sweep_model *self, const tableau *method, slong most_sweeps);
void sweep_model_clear(sweep_model *self);

/* Follows any change of theta, and precedes steps. */
void sweep_model_set_z(sweep_model *self, complex_number z);
void sweep_model_step(const sweep_model *self);

bool sweep_model_is_stable(sweep_model *self, complex_number z);

/* The spectral radius of a step as z tends to infinity. */
double sweep_model_stiff_radius(sweep_model *self);

/* The spectral radius of a sweep, on the errors at the nodes, as z tends to infinity. */
double sweep_model_contraction(const sweep_model *self);

#endif
