#include "tableau/tableau.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

const char *const tableau_shape_names[] = {"multiderivative",
                                           "predictor-corrector",
                                           "parallel-glm",
                                           "runge-kutta",
                                           "general-linear",
                                           "two-step",
                                           NULL};
const char *const tableau_part_suffixes[] = {"", "_explicit", "_implicit", "_ghost"};
const char *const glm_ending_names[] = {"stage", "update", NULL};
const char *const sweep_variant_names[] = {"star", "pipelined", "serial", "low", NULL};

void tableau_init(tableau *self)
{
    *self = (tableau){0};
    field_init(&self->field);
}

static void free_block(block *self)
{
    matrix_clear(&self->values);
    free(self->spellings);
    free(self);
}

void tableau_clear(tableau *self)
{
    for (size_t k = 0; k < self->block_count; k++)
        free_block(self->blocks[k]);
    free(self->blocks);
    field_clear(&self->field);
    text_clear(&self->name);
    text_clear(&self->short_name);
    text_clear(&self->file);
    text_clear(&self->warnings);
}

static void make_label(char label[LABEL_SIZE], const char *stem, slong index)
{
    (void)snprintf(label, LABEL_SIZE, "%s%.0ld", stem, (long)index); /* %.0ld drops a zero */
}

matrix *tableau_add_matrix(tableau *self, const char *stem, slong index, slong rows, slong columns)
{
    block *added = memory_zeroed(1, sizeof *added);
    make_label(added->label, stem, index);
    added->dimensions = 2;
    matrix_init(&added->values, rows, columns);
    self->blocks = memory_resize(self->blocks, self->block_count + 1, sizeof(block *));
    self->blocks[self->block_count++] = added;
    return &added->values;
}

matrix *tableau_add_vector(tableau *self, const char *stem, slong index, slong length)
{
    matrix *values = tableau_add_matrix(self, stem, index, 1, length);
    self->blocks[self->block_count - 1]->dimensions = 1;
    return values;
}

number *tableau_add_scalar(tableau *self, const char *label)
{
    const matrix *values = tableau_add_matrix(self, label, 0, 1, 1);
    self->blocks[self->block_count - 1]->dimensions = 0;
    return values->entries;
}

block *tableau_find(const tableau *self, const char *stem, slong index)
{
    char label[LABEL_SIZE];
    make_label(label, stem, index);
    for (size_t k = 0; k < self->block_count; k++)
        if (strcmp(self->blocks[k]->label, label) == 0)
            return self->blocks[k];
    return NULL;
}

matrix *tableau_block(const tableau *self, const char *stem, slong index)
{
    block *found = tableau_find(self, stem, index);
    return found ? &found->values : NULL;
}

block *tableau_find_part(const tableau *self, const char *stem, tableau_part part)
{
    char label[LABEL_SIZE];
    (void)snprintf(label, sizeof label, "%s%s", stem, tableau_part_suffixes[part]);
    block *own = tableau_find(self, label, 0);
    return own ? own : tableau_find(self, stem, 0);
}

void tableau_remove(tableau *self, const char *label)
{
    size_t kept = 0;
    for (size_t k = 0; k < self->block_count; k++)
        if (strcmp(self->blocks[k]->label, label) == 0)
            free_block(self->blocks[k]);
        else
            self->blocks[kept++] = self->blocks[k];
    self->block_count = kept;
}

bool tableau_is_pair(const tableau *self)
{
    return tableau_find(self, "A_implicit", 0) || tableau_find(self, "B_implicit", 0);
}

slong tableau_stages(const tableau *self)
{
    const block *nodes = tableau_find_part(self, "c", PART_IMPLICIT);
    return nodes ? nodes->values.columns : tableau_block(self, "U", 0)->rows;
}

slong tableau_derivatives(const tableau *self)
{
    slong count = 0;
    while (tableau_block(self, "B", count + 1))
        count++;
    return count;
}
