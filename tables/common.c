#include "commands.h"

#include "support/words.h"

#include <math.h>

bool wants_json(bool *json, const arguments *given, failure *why)
{
    static const char *const formats[] = {"text", "json", NULL};
    int format = 0;
    const bool ok =
        words_choose(&format, formats, arguments_value(given, "--format", "text"), "format", why);
    *json = format == 1;
    return ok;
}

json_t *json_take_string(text *words)
{
    json_t *string = json_string(text_string(words));
    text_clear(words);
    return string;
}

json_t *json_real_or_null(double x) { return isfinite(x) ? json_real(x) : json_null(); }
