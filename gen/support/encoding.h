/* Text files as people save them. */
#ifndef ENCODING_H
#define ENCODING_H

#include "support/text.h"

#include <stdint.h>

enum { REPLACEMENT_CHARACTER = 0xfffd };

/* Reads a file of at most `limit` bytes, in UTF-8 or UTF-16 and with any line ends, as UTF-8 with
 * '\n'. A byte that is not UTF-8 becomes the replacement character. "-" is standard input. */
bool encoding_read_file(text *decoded, const char *path, size_t limit, failure *why);

/* The same for bytes in memory. False if they are no text. */
bool encoding_decode(text *decoded, const text *raw);

/* The character at *cursor, which moves past it. */
uint32_t utf8_next(const char **cursor);
void utf8_add(text *output, uint32_t character);

/* Adds whole characters from the first `length` bytes, with a space for each control character. */
void text_add_printable(text *output, const char *words, size_t length);

#endif
