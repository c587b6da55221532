/* A method as labelled blocks of exact numbers, with the settings that they do not determine. */
#ifndef TABLEAU_H
#define TABLEAU_H

#include "exact/matrix.h"

typedef enum tableau_shape {
    SHAPE_COLLOCATION,         /* c; B1, B2, ...; b1, b2, ... */
    SHAPE_PREDICTOR_CORRECTOR, /* the same, with sweeps and a variant */
    SHAPE_PARALLEL_GLM         /* c, lambda, B_explicit, B_implicit, V, with an ending */
} tableau_shape;

typedef enum sweep_variant {
    VARIANT_STAR,
    VARIANT_PIPELINED,
    VARIANT_SERIAL,
    VARIANT_LOW
} sweep_variant;

/* Equations 19 and 20 of Roberts, Sarshar and Sandu. */
typedef enum glm_ending { ENDING_STAGE, ENDING_UPDATE } glm_ending;

extern const char *const tableau_shape_names[];
extern const char *const glm_ending_names[];
extern const char *const sweep_variant_names[];

enum { TABLEAU_FORMAT = 1, LABEL_SIZE = 32 };

typedef struct block {
    char label[LABEL_SIZE];
    int dimensions; /* 0 for a scalar, 1 for a vector, 2 for a matrix */
    matrix values;
} block;

typedef struct tableau {
    text name;       /* with the options that differ from their defaults */
    text short_name; /* family and order */
    text warnings;   /* for whoever emits it; one a line */
    tableau_shape shape;
    long order; /* as its derivation promises */
    long sweeps;
    sweep_variant variant;
    glm_ending ending;
    field field;
    block **blocks;
    size_t block_count;
} tableau;

void tableau_init(tableau *self);
void tableau_clear(tableau *self);

/* Add a block of zeros. The label is `stem`, followed by `index` unless that is 0. */
matrix *tableau_add_matrix(tableau *self, const char *stem, slong index, slong rows, slong columns);
matrix *tableau_add_vector(tableau *self, const char *stem, slong index, slong length);
number *tableau_add_scalar(tableau *self, const char *label);

/* NULL if there is no such block. */
matrix *tableau_block(const tableau *self, const char *stem, slong index);

slong tableau_stages(const tableau *self);
slong tableau_derivatives(const tableau *self); /* the number of blocks B1, B2, ... */

#endif
