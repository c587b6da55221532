#include "scheme/sheet.h"

#include "support/memory.h"

#include <stdlib.h>

static slong size_of(const block *each) { return each->values.rows * each->values.columns; }

void sheet_init(sheet *self, const tableau *method, const reading *how, slong bits)
{
    *self = (sheet){method,
                    *how,
                    {&method->field, bits, 0},
                    memory_zeroed(method->block_count, sizeof(scalar *))};
    mag_t radius;
    mag_init(radius);
    for (size_t k = 0; k < method->block_count; k++) {
        const block *each = method->blocks[k];
        self->values[k] = scalars_create(size_of(each), &self->in);
        for (slong index = 0; index < size_of(each); index++) {
            scalar_set_number(&self->values[k][index], &each->values.entries[index], &self->in);
            reading_radius(radius, how, method, each, index);
            if (bits)
                arb_add_error_mag(&self->values[k][index].ball, radius);
        }
    }
    mag_clear(radius);
}

void sheet_clear(sheet *self)
{
    for (size_t k = 0; k < self->method->block_count; k++)
        scalars_free(self->values[k], size_of(self->method->blocks[k]), &self->in);
    free(self->values);
}

scalar *sheet_values(const sheet *self, const block *each)
{
    for (size_t k = 0; k < self->method->block_count; k++)
        if (self->method->blocks[k] == each)
            return self->values[k];
    return NULL;
}
