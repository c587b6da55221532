#include "emit/identifier.h"

#include <ctype.h>
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_IDENTIFIER = 63 };

/* Keywords of C and C++, standard macros and types, and the standard headers, which NAME.h would
 * hide. */
static const char RESERVED[] =
    " alignas alignof and and_eq asm assert auto bitand bitor bool break case catch char class"
    " compl complex concept const const_cast consteval constexpr constinit continue ctype decltype"
    " default delete do double dynamic_cast else enum errno explicit export extern false features"
    " fenv float for friend goto I if inline int inttypes limits linux locale long main math"
    " max_align_t mutable namespace new noexcept not not_eq NULL nullptr offsetof operator or or_eq"
    " private protected pthread ptrdiff_t public register reinterpret_cast requires restrict return"
    " sched setjmp short signal signed size_t sizeof static static_assert static_cast std stdarg"
    " stdatomic stdbool stddef stdint stdio stdlib string strings struct switch template tgmath"
    " this thread_local threads throw time true try typedef typeid typename typeof union unistd"
    " unix unsigned using virtual void volatile wchar wchar_t while xor xor_eq ";

static bool is_identifier(const char *name)
{
    bool ok = isalpha((unsigned char)*name) && strlen(name) <= LONGEST_IDENTIFIER;
    for (; ok && *name; name++)
        ok = isalnum((unsigned char)*name) || *name == '_';
    return ok;
}

static bool is_reserved(const char *name)
{
    char word[LONGEST_IDENTIFIER + 3];
    (void)snprintf(word, sizeof word, " %s ", name);
    return strstr(RESERVED, word) || strcasecmp(name, "imex") == 0 ||
           strncasecmp(name, "imex_", strlen("imex_")) == 0;
}

/* A kernel called `exp` would link, and replace the function. imexgen has libc and libm loaded. */
static bool is_library_symbol(const char *name)
{
    void *loaded = dlopen(NULL, RTLD_LAZY);
    const bool found = loaded && dlsym(loaded, name);
    if (loaded)
        dlclose(loaded);
    return found;
}

bool identifier_check(const char *name, failure *why)
{
    if (!is_identifier(name))
        return fail_input(why,
                          "the name '%.80s' must be a letter followed by letters, digits or _, "
                          "at most %d in all; try --name my_method",
                          name, LONGEST_IDENTIFIER);
    if (is_reserved(name) || is_library_symbol(name))
        return fail_input(why, "the name '%s' is taken by C, C++ or a library; try --name my_%s",
                          name, name);
    return true;
}
