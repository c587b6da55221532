#include "methods/family.h"

#include "support/words.h"

#include <string.h>

const char *request_value(const request *wanted, const char *key)
{
    for (int k = 0; wanted->family->options[k].key; k++)
        if (strcmp(wanted->family->options[k].key, key) == 0)
            return wanted->values[k];
    return NULL;
}

void request_note(request *wanted, const char *key, const char *value)
{
    const char separator = strchr(text_string(wanted->name), ':') ? ',' : ':';
    text_format(wanted->name, "%c%s=%s", separator, key, value);
}

bool request_count(long *count, request *wanted, const char *key, long least, long most,
                   failure *why)
{
    const char *value = request_value(wanted, key);
    const long usual = *count;
    if (value && !words_read_count(count, value, least, most, key, why))
        return false;
    if (value && *count != usual)
        request_note(wanted, key, value + (*count ? strspn(value, "0") : strlen(value) - 1));
    return true;
}

bool request_choice(int *choice, request *wanted, const char *key, const char *const *choices,
                    failure *why)
{
    const char *value = request_value(wanted, key);
    const int usual = *choice;
    if (value && !words_choose(choice, choices, value, key, why))
        return false;
    if (*choice != usual)
        request_note(wanted, key, value);
    return true;
}
