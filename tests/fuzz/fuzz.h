/* Each file here is a libFuzzer target for one parser; `make fuzz` runs them. */
#ifndef FUZZ_H
#define FUZZ_H

#include "support/encoding.h"
#include "tableau/read.h"
#include "tableau/write.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void fuzz_require(bool holds, const char *what, const char *detail)
{
    if (holds)
        return;
    (void)fprintf(stderr, "%s:\n%s\n", what, detail);
    abort();
}

static inline bool fuzz_decode(text *decoded, const uint8_t *data, size_t size)
{
    text raw = {0};
    text_add_bytes(&raw, (const char *)data, size);
    const bool is_text = encoding_decode(decoded, &raw);
    text_clear(&raw);
    return is_text;
}

static inline void fuzz_require_cause(const failure *why)
{
    fuzz_require(why->exit_status != 0 && why->message[0], "a refusal without a cause", "");
}

/* Whatever is written as text or JSON must read back as the same table. */
static inline void fuzz_require_round_trip(const tableau *method)
{
    for (int is_json = 0; is_json < 2; is_json++) {
        text written = {0}, again = {0};
        failure why = {0};
        tableau copy;
        tableau_init(&copy);
        (is_json ? tableau_write_json : tableau_write_text)(&written, method, 0);
        const bool is_read = tableau_read_text(&copy, written.bytes, "copy", &why);
        fuzz_require(is_read, why.message, written.bytes);
        (is_json ? tableau_write_json : tableau_write_text)(&again, &copy, 0);
        fuzz_require(strcmp(written.bytes, again.bytes) == 0, written.bytes, again.bytes);
        tableau_clear(&copy);
        text_clear(&written);
        text_clear(&again);
    }
}

#endif
