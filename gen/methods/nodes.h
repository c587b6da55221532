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

/* The product of (x - node)^multiplicity. */
void nodes_polynomial(fmpq_poly_t product, const fmpq_mat_t nodes, slong multiplicity);

/* The index of the node with this value, or -1. */
slong nodes_find(const fmpq_mat_t nodes, slong value);

void nodes_store(tableau *method, const fmpq_mat_t nodes);
void nodes_init_from(fmpq_mat_t nodes, const tableau *method);

#endif
