/* Helpers for the tests of the generator and the checker. */
#ifndef TEST_EXACT_H
#define TEST_EXACT_H

#include "methods/methods.h"
#include "support/testing.h"

static inline void derive(tableau *method, const char *name)
{
    failure why;
    tableau_init(method);
    require(method_derive(method, name, &why), "%s", why.message);
}

/* `expected` lists the block's entries row by row, as rationals that need not be reduced. */
static inline void require_block(const tableau *method, const char *label, const char *expected)
{
    const matrix *values = tableau_block(method, label, 0);
    require(values, "%s has no %s", text_string(&method->name), label);
    fmpq_t value;
    fmpq_poly_t entry;
    fmpq_init(value);
    fmpq_poly_init(entry);
    slong count = 0;
    char word[64];
    for (int used = 0; sscanf(expected, "%63s%n", word, &used) == 1; expected += used, count++) {
        assert_int_equal(fmpq_set_str(value, word, 10), 0);
        fmpq_canonicalise(value);
        fmpq_poly_set_fmpq(entry, value);
        require(count < values->rows * values->columns &&
                    fmpq_poly_equal(entry, &values->entries[count]),
                "%s: entry %ld of %s is not %s", text_string(&method->name), count, label, word);
    }
    assert_int_equal(count, values->rows * values->columns);
    fmpq_clear(value);
    fmpq_poly_clear(entry);
}

/* Adds ":"-separated distinct nodes in [-1, 2]. */
static inline void add_random_nodes(text *name, uint64_t *seed, int count)
{
    const int denominator = 5 + random_below(seed, 8);
    bool used[64] = {false};
    for (int k = 0; k < count;) {
        const int slot = random_below(seed, 3 * denominator + 1);
        if (!used[slot])
            text_format(name, "%s%d/%d", k++ ? ":" : "", slot - denominator, denominator);
        used[slot] = true;
    }
}

#endif
