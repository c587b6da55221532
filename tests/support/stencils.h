/* Fields on a box under a random stencil, with ghost values as a user would write them. */
#ifndef TEST_STENCILS_H
#define TEST_STENCILS_H

#include <imex.h>

#include <stdbool.h>
#include <stdint.h>

enum { STENCIL_FIELDS = 2, STENCIL_RADIUS = 2 };

typedef enum side_kind { GIVEN_VALUE, NO_FLUX, ODD_AT_FACE, EVEN_AT_POINT, SIDE_KINDS } side_kind;

typedef struct stencil_problem {
    imex_box box;
    side_kind sides[3][2];
    int radius;
    bool has_corners;
    double diffusion[STENCIL_FIELDS][STENCIL_FIELDS], exchange; /* between the fields */
    double weights[3][STENCIL_RADIUS];
    double variation, advection, cubic; /* what takes f_I away from a symmetric constant stencil */
    double sizes[STENCIL_FIELDS];       /* the fields' units */
} stencil_problem;

/* Two fields with constant coefficients on the box of these sides. */
stencil_problem stencil_random(uint64_t *seed, size_t first, size_t second, size_t third);

/* With IMEX_AUTO, and the pattern that the stencil needs. Points to `self`. */
imex_problem stencil_as_problem(stencil_problem *self);

/* Rough, and between 1 and 2 units; for free(). */
double *stencil_initial_state(const stencil_problem *self);

/* The largest, in the fields' units. */
double stencil_distance(const stencil_problem *self, const double *y, const double *z);

#endif
