/* Hermite-Birkhoff collocation, from which hbrk, hbpc, hermite and obreshkov are made. */
#ifndef COLLOCATION_H
#define COLLOCATION_H

#include "methods/family.h"

enum { COLLOCATION_MOST_ORDER = 100 };

#define DERIVATIVES_HELP "2, or any divisor of the order"
#define NODES_HELP "equispaced, or distinct rationals as 0:1/3:1"

/* For counts[j] derivatives at node j: adds c, B1, B2, ..., b1, b2, ... and the embedded weights
 * bhat1, bhat2, ..., and sets the order to that of the quadrature. */
void collocation_derive(tableau *method, const fmpq_mat_t nodes, const slong *counts);

/* The derivatives that a kernel holds at each node: all, but at 0 only those in use. */
void collocation_read_counts(slong *counts, const tableau *method);

/* Gives a table from a file the embedded rule that the kernels' estimate is built on. */
void collocation_replace_embedded(tableau *method, const slong *counts);

/* For a method that solves for all its stages at once. */
void collocation_warn_of_order(tableau *method, long order);

/* collocation_derive for the request's `derivatives` and `nodes`. */
bool collocation_derive_request(tableau *method, request *wanted, failure *why);

/* Turns the collocation method into its predictor-corrector, with the request's `stabiliser`. */
bool collocation_add_sweeps(tableau *method, request *wanted, long sweeps, sweep_variant variant,
                            failure *why);

#endif
