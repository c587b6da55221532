/* Any method as what it does in a step: each stage and each output is a weighted sum of the inputs
 * and of the solution's derivatives at the stages. Order and stability are found from this alone.
 */
#ifndef SCHEME_H
#define SCHEME_H

#include "scheme/sheet.h"

/* A pair's two parts; or a two-step method's ghost and valid values. */
enum { EITHER_COLOUR = -1, EXPLICIT_COLOUR, IMPLICIT_COLOUR, COLOURS };

typedef struct term {
    slong source;   /* an input if `derivative` is 0, and otherwise a stage */
    int derivative; /* d stands for h^d times the (d - 1)-th time derivative of f, or of its part */
    int colour;
} term;

/* What an input is to be: value y(point) + slope h y'(point), for the step from 0 to 1. */
typedef struct meaning {
    scalar *points, *values, *slopes;
} meaning;

typedef struct scheme {
    arithmetic *in;
    slong stages, inputs;
    slong rows; /* the stages, an output for each input, and perhaps an embedded output */
    int derivatives, colours;
    slong count, capacity; /* of terms */
    term *terms;
    scalar *weights;
    slong *starts; /* of each row's terms, and their end */
    scalar *nodes[COLOURS];
    bool has_nodes, has_meanings;
    bool has_ghosts;  /* whose colour matters only in the stages */
    bool is_one_step; /* its only input is the solution */
    meaning meanings[COLOURS];
} scheme;

/* Of a predictor-corrector, this is the rule that its sweeps aim at. */
void scheme_init(scheme *self, sheet *table);

/* The predictor and so many sweeps. With `is_one_step` they all start from one input. */
void scheme_init_sweeps(scheme *result, sheet *table, long sweeps, bool is_one_step);
void scheme_clear(scheme *self);

static inline bool term_has_colour(const term *self, int colour)
{
    return self->colour == EITHER_COLOUR || self->colour == colour;
}

static inline bool scheme_has_embedded(const scheme *self)
{
    return self->rows > self->stages + self->inputs;
}

/* For the builders: rows are ended in turn, and a zero weight is left out. */
void scheme_begin(scheme *self, arithmetic *in, slong stages, slong inputs, int colours);
void scheme_add(scheme *self, term where, const scalar *weight);
void scheme_add_one(scheme *self, term where);
void scheme_end_row(scheme *self);

#endif
