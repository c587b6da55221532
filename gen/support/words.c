#include "support/words.h"

#include "support/text.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_WORD = 64 };

int words_find(const char *const *words, const char *word)
{
    for (int k = 0; words[k]; k++)
        if (strcmp(words[k], word) == 0)
            return k;
    return -1;
}

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, changes and swaps of neighbours; letter case is free. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a_length; i++)
        for (size_t j = 0; j <= b_length; j++) {
            cost[i][j] = i + j;
            if (i == 0 || j == 0)
                continue;
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[a_length][b_length];
}

const char *words_nearest(const char *const *words, const char *word)
{
    const size_t length = strlen(word);
    const char *nearest = NULL;
    size_t bound = (length + 4) / 3 + (length > 1); /* one edit in a short word, more in a long */
    for (; *words && length <= LONGEST_WORD; words++) {
        const size_t other = strlen(*words);
        const size_t distance =
            other <= LONGEST_WORD ? edit_distance(word, length, *words, other) : bound;
        if (distance < bound) {
            bound = distance;
            nearest = *words;
        }
    }
    return nearest;
}

bool words_choose(int *index, const char *const *words, const char *word, const char *kind,
                  failure *why)
{
    *index = words_find(words, word);
    if (*index >= 0)
        return true;
    text advice = {0};
    const char *nearest = words_nearest(words, word);
    if (nearest)
        text_format(&advice, "did you mean '%s'? ", nearest);
    text_add(&advice, !words[0] ? "there are none"
                      : nearest ? "The choices are "
                                : "the choices are ");
    for (int k = 0; words[k]; k++)
        text_format(&advice, "%s%s", k == 0 ? "" : words[k + 1] ? ", " : " and ", words[k]);
    fail_input(why, "unknown %s '%.*s'; %s", kind, LONGEST_WORD, word, text_string(&advice));
    text_clear(&advice);
    return false;
}

bool words_read_count(long *count, const char *word, long least, long most, const char *what,
                      failure *why)
{
    char *end = NULL;
    errno = 0;
    *count = strtol(word, &end, 10);
    if (isdigit((unsigned char)word[0]) && *end == '\0' && errno == 0 && *count >= least &&
        *count <= most)
        return true;
    return fail_input(why, "%s must be a whole number from %ld to %ld, not '%.*s'", what, least,
                      most, LONGEST_WORD, word);
}
