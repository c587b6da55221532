/* How far each entry of a table may be from the number it stands for. */
#ifndef READING_H
#define READING_H

#include "tableau/tableau.h"

typedef enum reading_kind {
    READ_EXACTLY,
    READ_TO_TOLERANCE, /* the entries are exact, and the user says which residuals pass */
    READ_AS_ROUNDED,   /* all to the digits of the longest; 0.5 has merely lost its zeros */
    READ_AS_MIXED      /* a shorter entry that is still long is rounded where it ends */
} reading_kind;

typedef struct reading {
    reading_kind kind;
    double tolerance;    /* for READ_TO_TOLERANCE */
    int digits, place;   /* the most significant digits of any decimal, and the finest place */
    int fewest_digits;   /* among the decimals that READ_AS_MIXED takes as rounded */
    slong fraction_bits; /* of the longest denominator, if it is long enough to approximate */
    bool are_doubles;    /* printed in full, and so no better than a double */
} reading;

/* Measures the table; the kind is READ_EXACTLY. */
reading reading_of(const tableau *method);

/* False if that kind would only repeat a stricter one. */
bool reading_applies(const reading *self, reading_kind kind);

/* Enough for the balls' own rounding not to matter; 0 for READ_EXACTLY. */
slong reading_bits(const reading *self);
void reading_radius(mag_t radius, const reading *self, const tableau *method, const block *each,
                    slong index);

/* As in "entries rounded to 16 digits". */
void reading_describe(text *output, const reading *self);

#endif
