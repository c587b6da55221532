#ifndef TEST_METHODS_H
#define TEST_METHODS_H

#include <imex.h>

typedef struct named_method {
    const char *name;
    const imex_method *method;
} named_method;

/* Made from methods.txt; ends with an empty entry. */
extern const named_method test_methods[];

/* Fails the test if methods.txt lacks the name. */
const imex_method *method_named(const char *name);

/* What the runtime takes for the number of processors. */
extern int test_processors;

#endif
