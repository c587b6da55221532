#include "support/encoding.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

uint32_t utf8_next(const char **cursor)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*cursor)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    const int extra = bytes[0] >= 0xf0 ? 3 : bytes[0] >= 0xe0 ? 2 : 1;
    uint32_t character = bytes[0] & (0x3fU >> extra);
    for (int k = 1; k <= extra; k++) {
        if ((bytes[k] & 0xc0) != 0x80)
            return REPLACEMENT_CHARACTER;
        character = character << 6 | (bytes[k] & 0x3fU);
    }
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || character < least[extra])
        return REPLACEMENT_CHARACTER;
    *cursor += extra;
    return character;
}

void utf8_add(text *output, uint32_t character)
{
    const int extra = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    char bytes[4] = {(char)(extra ? (0xff80U >> extra) | character >> 6 * extra : character)};
    for (int k = 1; k <= extra; k++)
        bytes[k] = (char)(0x80 | (character >> 6 * (extra - k) & 0x3f));
    text_add_bytes(output, bytes, (size_t)extra + 1);
}

void text_add_printable(text *output, const char *words, size_t length)
{
    for (const char *end = words + length; words < end;) {
        const uint32_t character = utf8_next(&words);
        const bool is_control = character < ' ' || (character >= 0x7f && character < 0xa0);
        const bool is_invalid = character >> 11 == 0x1b || character > 0x10ffff;
        utf8_add(output, is_control ? ' ' : is_invalid ? REPLACEMENT_CHARACTER : character);
    }
}

typedef enum encoding { UTF8, UTF16_LITTLE, UTF16_BIG } encoding;

/* Without a byte-order mark, UTF-16 shows in the zero half of its ASCII characters. */
static encoding detect(const text *raw)
{
    const char *bytes = text_string(raw);
    if (strncmp(bytes, "\xff\xfe", 2) == 0)
        return UTF16_LITTLE;
    if (strncmp(bytes, "\xfe\xff", 2) == 0)
        return UTF16_BIG;
    size_t zeros[2] = {0};
    for (size_t k = 0; k < raw->length; k++)
        zeros[k % 2] += bytes[k] == '\0';
    if (zeros[0] + zeros[1] <= raw->length / 4)
        return UTF8;
    return zeros[1] > zeros[0] ? UTF16_LITTLE : UTF16_BIG;
}

static uint32_t next_unit(const char **cursor, encoding form)
{
    const unsigned char *bytes = (const unsigned char *)*cursor;
    *cursor += 2;
    return form == UTF16_BIG ? (uint32_t)bytes[0] << 8 | bytes[1]
                             : (uint32_t)bytes[1] << 8 | bytes[0];
}

static uint32_t next_character(const char **cursor, const char *end, encoding form)
{
    if (form == UTF8)
        return utf8_next(cursor);
    const uint32_t unit = next_unit(cursor, form);
    if (unit >> 11 != 0x1b) /* no surrogate */
        return unit;
    if (unit >> 10 != 0x36 || end - *cursor < 2)
        return REPLACEMENT_CHARACTER;
    return 0x10000 + ((unit & 0x3ff) << 10 | (next_unit(cursor, form) & 0x3ff));
}

bool encoding_decode(text *decoded, const text *raw)
{
    enum { BYTE_ORDER_MARK = 0xfeff, LINE_SEPARATOR = 0x2028, DOS_END = 0x1a };
    const encoding form = detect(raw);
    const char *cursor = text_string(raw), *end = cursor + raw->length;
    for (uint32_t previous = 0; cursor < end;) {
        const uint32_t character = next_character(&cursor, end, form);
        if (character == 0)
            return false;
        const bool is_silent = character == BYTE_ORDER_MARK ||
                               (character == '\n' && previous == '\r') ||
                               (character == DOS_END && cursor == end);
        if (!is_silent)
            utf8_add(decoded, character == '\r' || character == LINE_SEPARATOR ? '\n' : character);
        previous = character;
    }
    return true;
}

bool encoding_read_file(text *decoded, const char *path, size_t limit, failure *why)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!file)
        return fail_input(why, "cannot open '%s': %s", path, strerror(errno));
    text raw = {0};
    char buffer[BUFSIZ];
    for (size_t count; raw.length <= limit && (count = fread(buffer, 1, sizeof buffer, file)) > 0;)
        text_add_bytes(&raw, buffer, count);
    bool ok = !ferror(file) || fail_input(why, "cannot read '%s': %s", path, strerror(errno));
    if (file != stdin)
        (void)fclose(file);
    if (ok && raw.length > limit)
        ok = fail_input(why, "'%s' is larger than the limit of %zu bytes", path, limit);
    if (ok && !encoding_decode(decoded, &raw))
        ok = fail_input(why, "'%s' is not a text file in UTF-8 or UTF-16; save it as one", path);
    text_clear(&raw);
    return ok;
}
