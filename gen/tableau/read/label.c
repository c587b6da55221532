#include "tableau/read/label.h"

#include "support/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_LABEL = 40 };

static const char *const settings[] = {"format",
                                       "method",
                                       "label",
                                       "name",
                                       "title",
                                       "shape",
                                       "order",
                                       "sweeps",
                                       "ending",
                                       "variant",
                                       "stages",
                                       "minimalpolynomial",
                                       "approximatelambda",
                                       NULL};

static const char *const stems[][2] = {
    {"a", "a"},
    {"b", "b"},
    {"c", "c"},
    {"u", "u"},
    {"v", "v"},
    {"w", "w"},
    {"theta", "theta"},
    {"lambda", "lambda"},
    {"bt", "b"},
    {"weights", "b"},
    {"nodes", "c"},
    {"abscissae", "c"},
    {"bhat", "bhat"},
    {"hatb", "bhat"},
    {"d", "bhat"},
    {"bstar", "bhat"},
    {"bembed", "bhat"},
    {"bembedded", "bhat"},
    {"embedded", "bhat"},
    {"embedding", "bhat"},
    {"stabiliser", "stabiliser"},
    {"stabilizer", "stabiliser"},
};

/* Those of over three letters may also come first. */
static const struct {
    const char *word;
    tableau_part part;
} affixes[] = {
    {"", PART_NONE},
    {"explicit", PART_EXPLICIT},
    {"expl", PART_EXPLICIT},
    {"exp", PART_EXPLICIT},
    {"ex", PART_EXPLICIT},
    {"e", PART_EXPLICIT},
    {"implicit", PART_IMPLICIT},
    {"impl", PART_IMPLICIT},
    {"imp", PART_IMPLICIT},
    {"im", PART_IMPLICIT},
    {"i", PART_IMPLICIT},
    {"ghost", PART_GHOST},
    {"valid", PART_NONE},
};

/* Lower-case letters and digits only. False if there is anything else that would matter. */
static bool squeeze(char *plain, const char *words, size_t length)
{
    static const char *const signs[][2] = {
        {"*", "star"}, {"\u0302", "hat"}, {"\u03b8", "theta"}, {"\u03bb", "lambda"}};
    size_t used = 0;
    for (size_t k = 0; k < length && used < LONGEST_LABEL; k++) {
        size_t sign = 0;
        while (sign < 4 && strncmp(words + k, signs[sign][0], strlen(signs[sign][0])) != 0)
            sign++;
        if (sign < 4) {
            used += strlen(memcpy(plain + used, signs[sign][1], strlen(signs[sign][1]) + 1));
            k += strlen(signs[sign][0]) - 1;
        } else if (isalpha((unsigned char)words[k]) ||
                   (isdigit((unsigned char)words[k]) && k > 0 && !strchr(" -", words[k - 1]))) {
            plain[used++] = (char)tolower((unsigned char)words[k]);
        } else if (!strchr(" _-^{}()\\", words[k])) {
            return false;
        }
    }
    plain[used] = '\0';
    return used < LONGEST_LABEL;
}

static bool read_stem(label *result, const char *plain, size_t length)
{
    const size_t letters =
        strcspn(plain, "0123456789") < length ? strcspn(plain, "0123456789") : length;
    if (letters + strspn(plain + letters, "0123456789") < length || length > letters + 3)
        return false;
    result->index = letters < length ? strtol(plain + letters, NULL, 10) : 0;
    for (size_t k = 0; k < sizeof stems / sizeof *stems; k++)
        if (strlen(stems[k][0]) == letters && strncmp(plain, stems[k][0], letters) == 0)
            result->stem = stems[k][1];
    return result->stem && (letters == length || result->index > 0);
}

bool label_read(label *result, const char *words, size_t length)
{
    char plain[LONGEST_LABEL + sizeof "lambda"];
    *result = (label){.is_capital = isupper((unsigned char)*words)};
    if (!squeeze(plain, words, length))
        return false;
    const int setting = words_find(settings, plain);
    if (setting >= 0) {
        *result = (label){.stem = settings[setting], .is_setting = true};
        return true;
    }
    for (size_t k = 0; k < sizeof affixes / sizeof *affixes; k++) {
        const size_t size = strlen(affixes[k].word), rest = strlen(plain) - size;
        result->part = affixes[k].part;
        result->stem = NULL;
        if (size >= strlen(plain))
            continue;
        if (strcmp(plain + rest, affixes[k].word) == 0 && read_stem(result, plain, rest))
            return true;
        if (size > 3 && strncmp(plain, affixes[k].word, size) == 0 &&
            read_stem(result, plain + size, rest))
            return true;
    }
    return false;
}
