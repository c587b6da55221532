#include "base/real.h"

#include <langinfo.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef IMEX_LIBM_1 /* printf has no conversion for the type */
int format_real(char *text, size_t size, const char *format, imex_real x) __asm__("strfromf128");
imex_real read_real(const char *text, char **end) __asm__("strtof128");
#define FORMAT "%%.%dg"
#elif defined(IMEX_QUAD)
#define format_real snprintf
#define read_real strtold
#define FORMAT "%%.%dLg"
#else
#define format_real snprintf
#define read_real strtod
#define FORMAT "%%.%dg"
#endif

const char *imex_real_text(char text[IMEX_REAL_TEXT_SIZE], imex_real x)
{
    char format[16];
    for (int digits = REAL_DIGITS; digits <= REAL_DIGITS + 3; digits++) {
        (void)snprintf(format, sizeof format, FORMAT, digits);
        (void)format_real(text, IMEX_REAL_TEXT_SIZE, format, x);
        if (read_real(text, NULL) == x)
            break;
    }
    const char *radix = nl_langinfo(RADIXCHAR); /* the program's locale may have a comma */
    char *point = strstr(text, radix);
    if (point) {
        memmove(point + 1, point + strlen(radix), strlen(point + strlen(radix)) + 1);
        *point = '.';
    }
    return text;
}
