#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    text contents = {0};
    failure why = {0};
    tableau method;
    tableau_init(&method);
    const bool is_text = fuzz_decode(&contents, data, size);
    if (is_text && tableau_read_text(&method, text_string(&contents), "table", &why))
        fuzz_require_round_trip(&method);
    else if (is_text)
        fuzz_require_cause(&why);
    tableau_clear(&method);
    text_clear(&contents);
    return 0;
}
