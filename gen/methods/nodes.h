/* A method's nodes: one row of distinct rationals, in rising order. */
#ifndef NODES_H
#define NODES_H

#include "methods/family.h"

/* From 0 to 1; a single node is 1. */
void nodes_equispaced(fmpq_mat_t nodes);

/* How many a list such as 0:1/3:1 holds. */
slong nodes_count(const char *list);

/* Replaces the default nodes by a list of the same length, and notes it if it differs. */
bool nodes_read(fmpq_mat_t nodes, request *wanted, const char *list, failure *why);

/* A rational option's value, of limited size. */
bool read_small_rational(fmpq_t value, const char *word, const char *what, failure *why);

/* The product of (x - node j)^counts[j]; NULL means once each. */
void nodes_polynomial(fmpq_poly_t product, const fmpq_mat_t nodes, const slong *counts);

/* `all` without its zero of that multiplicity at the node, and as many Taylor coefficients of the
 * reciprocal of that; both in the variable x - node. */
void nodes_expand_rest(fmpq_poly_t rest, fmpq_poly_t reciprocal, const fmpq_poly_t all,
                       const fmpq_t node, slong multiplicity);

/* The index of the node with this value, or -1. */
slong nodes_find(const fmpq_mat_t nodes, slong value);

/* Takes the largest magnitude among them. */
bool nodes_require_near(double farthest, failure *why);

/* Unless the start allows for them, as it does for those before 0. */
void nodes_warn_if_outside(tableau *method);

void nodes_store(tableau *method, const fmpq_mat_t nodes);
void nodes_init_from(fmpq_mat_t nodes, const tableau *method);

#endif
