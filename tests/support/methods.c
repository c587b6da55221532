#include "support/methods.h"

#include "support/testing.h"

const imex_method *method_named(const char *name)
{
    for (const named_method *each = test_methods; each->name; each++)
        if (strcmp(each->name, name) == 0)
            return each->method;
    fail_msg("%s is not in methods.txt", name);
    return NULL;
}

/* Stands in for the runtime's own, so that the tests get their threads on any machine. */
int test_processors = 1000;

int imex_processor_count(void) { return test_processors; }
