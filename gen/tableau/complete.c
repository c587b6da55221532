#include "tableau/complete.h"

#include <stdlib.h>
#include <string.h>

static void add_row_sums(matrix *sums, const matrix *values)
{
    for (slong k = 0; values && k < values->rows * values->columns; k++)
        fmpq_poly_add(&sums->entries[k / values->columns], &sums->entries[k / values->columns],
                      &values->entries[k]);
}

/* So that they are written as decimals if their rows are. */
static void spell_as_rows(block *nodes, const block *rows)
{
    for (slong k = 0; rows && k < rows->values.rows * rows->values.columns; k++) {
        spelling *own = &nodes->spellings[k / rows->values.columns];
        if (rows->spellings[k].digits && (!own->digits || rows->spellings[k].place < own->place))
            *own = rows->spellings[k];
    }
}

static void derive_nodes(const tableau *self, block *nodes)
{
    char stage_weights[LABEL_SIZE];
    memcpy(stage_weights, nodes->label, LABEL_SIZE);
    stage_weights[0] = 'A';
    add_row_sums(&nodes->values, tableau_block(self, stage_weights, 0));
    add_row_sums(&nodes->values, tableau_block(self, "B", self->shape != SHAPE_TWO_STEP));
    spell_as_rows(nodes, tableau_find(self, stage_weights, 0));
    spell_as_rows(nodes, tableau_find(self, "B", self->shape != SHAPE_TWO_STEP));
    if (self->shape == SHAPE_TWO_STEP)
        matrix_subtract(&nodes->values, &nodes->values, tableau_block(self, "u", 0));
}

static bool derive_weights(const tableau *self, block *weights)
{
    const slong last = weights->values.columns - 1;
    const block *rows = tableau_find(self, "B", strtol(weights->label + 1, NULL, 10));
    for (slong j = 0; j <= last; j++) {
        fmpq_poly_set(&weights->values.entries[j], matrix_entry(&rows->values, last, j));
        weights->spellings[j] = rows->spellings[last * (last + 1) + j];
    }
    weights->is_derived = false;
    return fmpq_poly_is_one(&tableau_block(self, "c", 0)->entries[last]);
}

static bool is_multiple_of_identity(const matrix *values, const number *factor)
{
    bool holds = values && values->rows == values->columns;
    for (slong k = 0; holds && k < values->rows * values->columns; k++)
        holds = k % (values->rows + 1) ? fmpq_poly_is_zero(&values->entries[k])
                                       : fmpq_poly_equal(&values->entries[k], factor);
    return holds;
}

static void recognise_parallel(tableau *self)
{
    block *implicit = tableau_find(self, "A_implicit", 0);
    const matrix *inputs = tableau_block(self, "U", 0);
    if (!implicit || !tableau_block(self, "c", 0) ||
        !matrix_is_zero(tableau_block(self, "A_explicit", 0)) ||
        !is_multiple_of_identity(&implicit->values, implicit->values.entries) ||
        !fmpq_poly_is_one(inputs->entries) || !is_multiple_of_identity(inputs, inputs->entries))
        return;
    self->shape = SHAPE_PARALLEL_GLM;
    fmpq_poly_set(tableau_add_scalar(self, "lambda"), implicit->values.entries);
    tableau_find(self, "lambda", 0)->spellings = implicit->spellings;
    implicit->spellings = NULL;
    tableau_remove(self, "A_explicit");
    tableau_remove(self, "A_implicit");
    tableau_remove(self, "U");
}

bool tableau_complete(tableau *self)
{
    bool ok = true;
    for (size_t k = 0; k < self->block_count && ok; k++) {
        block *each = self->blocks[k];
        if (each->is_derived && each->label[0] == 'c')
            derive_nodes(self, each);
        else if (each->is_derived)
            ok = derive_weights(self, each);
    }
    if (self->shape == SHAPE_GENERAL_LINEAR)
        recognise_parallel(self);
    return ok;
}
