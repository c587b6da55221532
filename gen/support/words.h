/* Looking up what the user typed among the words that would work. Lists end with NULL. */
#ifndef WORDS_H
#define WORDS_H

#include "support/failure.h"

#include <stddef.h>

/* The index, or -1. */
int words_find(const char *const *words, const char *word);

/* The word that was most likely meant, or NULL if none is close. */
const char *words_nearest(const char *const *words, const char *word);

/* Finds the word, or fails with "unknown <kind> '<word>'; ..." and the choices. */
bool words_choose(int *index, const char *const *words, const char *word, const char *kind,
                  failure *why);

/* Reads a whole number in decimal; `what` names it in the message. */
bool words_read_count(long *count, const char *word, long least, long most, const char *what,
                      failure *why);

#endif
