#include "order/forest.h"

#include "support/memory.h"

#include <stdlib.h>

static tree *add_tree(forest *self, tree shape)
{
    self->trees = memory_grow(self->trees, (size_t)self->count, sizeof *self->trees);
    self->trees[self->count] = shape;
    return &self->trees[self->count++];
}

static void add_product(forest *self, int left, int right)
{
    const tree u = self->trees[left], v = self->trees[right];
    const int repeats = u.right == right ? u.repeats + 1 : 1;
    tree *added = add_tree(self, (tree){left, right, u.order + v.order, u.colour, repeats, false, 0,
                                        u.symmetry * v.symmetry * repeats});
    fmpz_mul(&added->density, &u.density, &v.density);
    fmpz_mul_si(&added->density, &added->density, added->order);
    fmpz_divexact_si(&added->density, &added->density, u.order);
}

/* Branches are attached in the order of their indices, so each tree is made once. The trees of an
 * order are thereby sorted by their last branch. */
static void add_products(forest *self, int right)
{
    const int order = self->order - self->trees[right].order;
    for (int left = self->starts[order];
         left < self->starts[order + 1] && self->trees[left].right <= right; left++) {
        const tree *u = &self->trees[left], *v = &self->trees[right];
        const bool must_match = v->is_time || self->kind.has_chains_only;
        if (!u->is_time && (!must_match || u->colour == v->colour) &&
            (!self->kind.has_chains_only || order == 1))
            add_product(self, left, right);
    }
}

void forest_grow(forest *self)
{
    const int before = self->count;
    self->starts = memory_resize(self->starts, (size_t)++self->order + 2, sizeof *self->starts);
    self->starts[self->order] = before;
    for (int k = 0; self->order == 1 && k < self->kind.colours * (1 + self->kind.has_time); k++)
        add_tree(self, (tree){NO_TREE, NO_TREE, 1, self->kind.first_colour + k % self->kind.colours,
                              0, k >= self->kind.colours, 1, 1});
    for (int right = 0; right < before; right++)
        add_products(self, right);
    self->starts[self->order + 1] = self->count;
}

void forest_clear(forest *self)
{
    for (int k = 0; k < self->count; k++)
        fmpz_clear(&self->trees[k].density);
    free(self->trees);
    free(self->starts);
    table_clear(&self->products);
}

// NOLINTBEGIN(misc-no-recursion): the tree's order bounds it
/* Butcher's product, for a branch that need not be the last. */
static int graft(const forest *self, int left, int right)
{
    const tree *u = &self->trees[left];
    if (right < u->right)
        return graft(self, graft(self, u->left, right), u->right);
    return table_find(&self->products, (const int[]){left, right}, 2 * sizeof(int));
}

int forest_without_leaves(forest *self, int index, int *results)
{
    for (; self->indexed < index; self->indexed++) {
        const tree *each = &self->trees[self->indexed];
        table_set(&self->products, (const int[]){each->left, each->right}, 2 * sizeof(int),
                  self->indexed);
    }
    const tree *whole = &self->trees[index];
    if (whole->order == 1) {
        results[0] = NO_TREE;
        return 1;
    }
    const int in_branch = forest_without_leaves(self, whole->right, results);
    const int count =
        in_branch + (self->trees[whole->left].order > 1
                         ? forest_without_leaves(self, whole->left, results + in_branch)
                         : 0);
    for (int k = 0; k < count; k++)
        if (k >= in_branch)
            results[k] = graft(self, results[k], whole->right);
        else
            results[k] = results[k] == NO_TREE ? whole->left : graft(self, whole->left, results[k]);
    return count;
}

static const char INDICES[] = "ijklmnpqrstuvwxyzabcdefgh";

static char index_letter(int number) { return INDICES[number % (int)(sizeof INDICES - 1)]; }

static void write_branches(text *output, const forest *self, int index, int own, int *used,
                           const char *marks)
{
    const tree *whole = &self->trees[index];
    if (whole->order == 1)
        return;
    const tree *branch = &self->trees[whole->right];
    const int repeats = branch->order == 1 ? whole->repeats : 1;
    int rest = index;
    for (int k = 0; k < repeats; k++)
        rest = self->trees[rest].left;
    write_branches(output, self, rest, own, used, marks);
    const bool is_row_sum = branch->order == 1 && !branch->is_time && self->kind.has_time;
    text_format(output,
                is_row_sum           ? " (sum_j a%.*s_%cj)"
                : branch->order == 1 ? " c%.*s_%c"
                                     : " a%.*s_%c",
                marks != NULL, marks ? marks + branch->colour : "", index_letter(own));
    if (repeats > 1)
        text_format(output, "^%d", repeats);
    if (branch->order > 1) {
        text_format(output, "%c", index_letter(++*used));
        write_branches(output, self, whole->right, *used, used, marks);
    }
}

void forest_write_sum(text *output, const forest *self, int index, const char *weights,
                      const char *marks)
{
    int used = 0;
    text_format(output, "sum %s%.*s_i", weights, marks != NULL,
                marks ? marks + self->trees[index].colour : "");
    write_branches(output, self, index, 0, &used, marks);
}

static void write_open(text *output, const forest *self, int index, const char *marks)
{
    const tree *whole = &self->trees[index];
    if (whole->order == 1) {
        text_format(output, "%c", whole->is_time ? 't' : marks ? marks[whole->colour] : 'f');
        return;
    }
    write_open(output, self, whole->left, marks);
    text_add(output, self->trees[whole->left].order == 1 ? "[" : ",");
    write_open(output, self, whole->right, marks);
    text_add(output, self->trees[whole->right].order == 1 ? "" : "]");
}

void forest_write_brackets(text *output, const forest *self, int index, const char *marks)
{
    write_open(output, self, index, marks);
    text_add(output, self->trees[index].order == 1 ? "" : "]");
}
// NOLINTEND(misc-no-recursion)
