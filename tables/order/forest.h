/* Rooted trees with coloured vertices, generated order by order. */
#ifndef FOREST_H
#define FOREST_H

#include "exact/libraries.h"
#include "support/table.h"
#include "support/text.h"

enum { NO_TREE = -1 };

/* Tree `left` with tree `right`, its last branch, attached to the root: Butcher's product. */
typedef struct tree {
    int left, right; /* NO_TREE for a single vertex */
    int order, colour;
    int repeats;     /* of the last branch */
    bool is_time;    /* a leaf that stands for t, under a vertex of its colour */
    fmpz density;    /* gamma */
    double symmetry; /* sigma */
} tree;

typedef struct forest_kind {
    int first_colour, colours;
    bool has_time;        /* for nodes that are not the row sums */
    bool has_chains_only; /* each of one colour */
} forest_kind;

typedef struct forest {
    forest_kind kind;
    tree *trees;
    int count, order;
    int *starts;    /* of each order's trees, from 1; and their end */
    table products; /* only for forest_without_leaves */
    int indexed;
} forest;

/* Adds the trees of the next order. */
void forest_grow(forest *self);
void forest_clear(forest *self);

/* The trees left when one leaf is cut, with repeats; NO_TREE is the empty one. Returns how many
 * there are, at most the order. */
int forest_without_leaves(forest *self, int index, int *results);

/* `sum b_i c_i a_ij c_j`; and `f[f,f[f]]`. `marks` has a letter for each colour, or is NULL. */
void forest_write_sum(text *output, const forest *self, int index, const char *weights,
                      const char *marks);
void forest_write_brackets(text *output, const forest *self, int index, const char *marks);

#endif
