/* What dimsim and ensemble share. Equation numbers are those of Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods". */
#ifndef PARALLEL_GLM_H
#define PARALLEL_GLM_H

#include "methods/family.h"

enum { GLM_MOST_ORDER = 40 };

#define GLM_NODES_HELP "unit up to order 4, integer above, or distinct rationals as 0:1/3:1"

/* Initialises `nodes` whether or not it succeeds. */
bool glm_read_nodes(fmpq_mat_t nodes, request *wanted, failure *why);

/* `ending` is the family's own, which holds where the nodes include 0 and 1. */
bool glm_read_ending(tableau *method, request *wanted, const fmpq_mat_t nodes, glm_ending ending,
                     failure *why);

/* An upper triangular or Hessenberg Toeplitz matrix: entry (i, j) is 1 / (j - i + offset)!. */
void glm_init_factorials(matrix *result, slong size, slong offset);

/* Adds c, lambda, and T X T^-1 for X = B, B-hat and V in the basis T. */
void glm_store(tableau *method, const fmpq_mat_t nodes, const number *lambda,
               const fmpq_mat_t basis, const matrix *b_explicit, const matrix *b_implicit,
               const matrix *v);

#endif
