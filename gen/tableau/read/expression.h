/* The exact value of a cell: decimals, + - * / ^, sqrt, cbrt, root(P,k), named constants, and their
 * LaTeX spellings. */
#ifndef EXPRESSION_H
#define EXPRESSION_H

#include "tableau/read/draft.h"

enum { MOST_ROOTS = 32 };

/* A real zero of a polynomial that has been met before. */
typedef struct known_root {
    matrix lower; /* as field_adjoin takes it */
    slong index;
    number value;
} known_root;

typedef struct evaluator {
    const draft *file;
    field *field;
    known_root roots[MOST_ROOTS];
    int root_count;
    bool field_grew; /* so every number from before must be evaluated again */
    long work;
} evaluator;

/* A blank is zero. False with `field_grew` set is no error. */
bool expression_evaluate(evaluator *self, number *value, spelling *written, const char *cell,
                         long line);
void evaluator_clear(evaluator *self);

/* The positive n-th root; and the k-th real zero, from 0 upward, of a rational polynomial. Both
 * return the cause of a failure, or NULL. */
const char *evaluator_radical(evaluator *self, number *x, slong n);
const char *evaluator_zero(evaluator *self, number *x, const fmpq_poly_t polynomial, slong k);

#endif
