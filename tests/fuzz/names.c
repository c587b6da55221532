#include "fuzz/fuzz.h"
#include "methods/methods.h"

enum { QUICK_ORDER = 6, MOST_ORDER = 100 }; /* between them the time would go into deriving */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    text name = {0};
    failure why = {0};
    tableau method;
    tableau_init(&method);
    text_add_bytes(&name, (const char *)data, size);
    const long order = strtol(name.bytes + strcspn(name.bytes, "0123456789"), NULL, 10);
    const bool is_slow = order > QUICK_ORDER && order <= MOST_ORDER;
    if (!is_slow && method_derive(&method, name.bytes, &why))
        fuzz_require_round_trip(&method);
    else if (!is_slow)
        fuzz_require_cause(&why);
    tableau_clear(&method);
    text_clear(&name);
    return 0;
}
