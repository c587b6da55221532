#include "model/elimination.h"

#include <limits.h>

typedef struct structure {
    int size;
    bool is_done[SMALL_MODEL], is_set[SMALL_MODEL][SMALL_MODEL];
} structure;

/* Markowitz's count ("The elimination form of the inverse and its application to linear
 * programming"): the updates that this pivot would cause. */
static long cost_of(const structure *self, int pivot)
{
    long in_row = 0, in_column = 0;
    for (int k = 0; k < self->size; k++)
        if (k != pivot && !self->is_done[k]) {
            in_row += self->is_set[pivot][k];
            in_column += self->is_set[k][pivot];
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
    self->is_done[pivot] = self->is_set[pivot][pivot] = true;
    for (int i = 0; i < self->size; i++)
        for (int j = 0; j < self->size; j++)
            self->is_set[i][j] |= !self->is_done[i] && !self->is_done[j] &&
                                  self->is_set[i][pivot] && self->is_set[pivot][j];
}

static long position_of(const model *of, const assignment *entry)
{
    return fmpz_get_si(fmpq_numref(&of->graph.nodes[entry->target].value));
}

void elimination_plan(elimination *self, const model *of, const assignments *entries)
{
    const int n = (int)of->size;
    structure left = {.size = n};
    int rank[SMALL_MODEL] = {0};
    *self = (elimination){.size = n};
    for (size_t k = 0; k < entries->count; k++) {
        const long position = position_of(of, &entries->items[k]);
        left.is_set[position / n][position % n] = true;
    }
    for (int k = 0; k < n; k++) {
        const int pivot = self->state[k] = cheapest_pivot(&left);
        rank[pivot] = k;
        self->updates += cost_of(&left, pivot);
        eliminate(&left, pivot);
    }
    for (int k = 0; k < n * n; k++)
        self->place[k / n][k % n] = NO_ENTRY;
    for (size_t k = 0; k < entries->count; k++) {
        const long position = position_of(of, &entries->items[k]);
        self->place[rank[position / n]][rank[position % n]] = self->places++;
    }
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            if (self->place[i][j] == NO_ENTRY && left.is_set[self->state[i]][self->state[j]])
                self->place[i][j] = self->places++;
}
