#include "plan/elimination.h"

#include "support/memory.h"

#include <limits.h>
#include <stdlib.h>

typedef struct structure {
    int size;
    bool *is_done, *entries;
} structure;

static bool *is_set(const structure *self, int row, int column)
{
    return &self->entries[row * self->size + column];
}

/* Markowitz's count ("The elimination form of the inverse and its application to linear
 * programming"): the updates that this pivot would cause. */
static long cost_of(const structure *self, int pivot)
{
    long in_row = 0, in_column = 0;
    for (int k = 0; k < self->size; k++)
        if (k != pivot && !self->is_done[k]) {
            in_row += *is_set(self, pivot, k);
            in_column += *is_set(self, k, pivot);
        }
    return in_row * in_column;
}

static int cheapest_pivot(const structure *self)
{
    int best = 0;
    long least = LONG_MAX;
    for (int k = 0; k < self->size; k++)
        if (!self->is_done[k] && cost_of(self, k) < least) {
            least = cost_of(self, k);
            best = k;
        }
    return best;
}

static void eliminate(structure *self, int pivot)
{
    self->is_done[pivot] = *is_set(self, pivot, pivot) = true;
    for (int i = 0; i < self->size; i++)
        for (int j = 0; j < self->size; j++)
            *is_set(self, i, j) |= !self->is_done[i] && !self->is_done[j] &&
                                   *is_set(self, i, pivot) && *is_set(self, pivot, j);
}

/* `rank` is each state's place in the order. */
static void assign_places(elimination *self, const jacobian *of, const structure *filled,
                          const int *rank)
{
    const int n = self->size;
    for (int k = 0; k < n * n; k++)
        self->place[k] = NO_ENTRY;
    for (size_t k = 0; k < of->count; k++)
        self->place[rank[of->entries[k].row] * n + rank[of->entries[k].column]] = self->places++;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            if (self->place[i * n + j] == NO_ENTRY &&
                *is_set(filled, self->state[i], self->state[j]))
                self->place[i * n + j] = self->places++;
}

void elimination_init(elimination *self, int size, const jacobian *of)
{
    const size_t n = (size_t)size;
    structure left = {size, memory_zeroed(n, sizeof(bool)), memory_zeroed(n * n, sizeof(bool))};
    int *rank = memory_zeroed(n, sizeof *rank);
    *self = (elimination){.size = size,
                          .state = memory_zeroed(n, sizeof(int)),
                          .place = memory_zeroed(n * n, sizeof(int))};
    for (size_t k = 0; k < of->count; k++)
        *is_set(&left, of->entries[k].row, of->entries[k].column) = true;
    for (int k = 0; k < size; k++) {
        const int pivot = self->state[k] = cheapest_pivot(&left);
        rank[pivot] = k;
        self->updates += cost_of(&left, pivot);
        eliminate(&left, pivot);
    }
    assign_places(self, of, &left, rank);
    free(rank);
    free(left.is_done);
    free(left.entries);
}

void elimination_clear(elimination *self)
{
    free(self->state);
    free(self->place);
}
