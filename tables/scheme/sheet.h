/* A tableau's entries as scalars, under one reading. They may be changed for a trial. */
#ifndef SHEET_H
#define SHEET_H

#include "scheme/reading.h"
#include "scheme/scalar.h"

typedef struct sheet {
    const tableau *method;
    reading reading;
    arithmetic in;
    scalar **values; /* for each block, row by row */
} sheet;

/* `bits` is 0 for exact numbers, which have no radii. */
void sheet_init(sheet *self, const tableau *method, const reading *how, slong bits);
void sheet_clear(sheet *self);

/* NULL for no block. */
scalar *sheet_values(const sheet *self, const block *each);

#endif
