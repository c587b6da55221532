#include "model/lexer.h"

#include "support/encoding.h"
#include "support/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct lexer {
    token_list *list;
    const source *file;
    const char *cursor;
    long open_brackets;
    bool continues; /* the line ends with a mark that joins the next */
} lexer;

/* What word processors, PDFs and keyboards put in place of a character. */
static uint32_t plain_form(uint32_t character)
{
    static const uint32_t forms[][2] = {
        {0x2212, '-'},   {0x2010, '-'},  {0x2011, '-'},  {0x2013, '-'},  {0x2014, '-'},
        {0x2032, '\''},  {0x2019, '\''}, {0x2018, '\''}, {0x00b4, '\''}, {0x02b9, '\''},
        {0x02bc, '\''},  {0x00d7, '*'},  {0x00b7, '*'},  {0x22c5, '*'},  {0x2217, '*'},
        {0x00f7, '/'},   {0x2215, '/'},  {0x00a0, ' '},  {0x202f, ' '},  {0x3000, ' '},
        {0x00b5, 0x3bc}, {0x03f5, 0x3b5}};
    for (size_t k = 0; k < sizeof forms / sizeof *forms && character >= 0x80; k++)
        if (forms[k][0] == character)
            return forms[k][1];
    const bool is_space =
        (character >= 0x2000 && character <= 0x200b) || character == '\t' || character == '\f';
    return is_space ? ' ' : character;
}

/* ASCII, accented Latin, Greek and Cyrillic letters. */
static bool is_letter(uint32_t c)
{
    return c < 0x80 ? isalpha((int)c) || c == '_'
                    : (c >= 0xc0 && c <= 0x24f) || (c >= 0x386 && c <= 0x52f);
}

static bool continues_name(uint32_t c)
{
    return is_letter(c) || (c >= '0' && c <= '9') || (c >= 0x2080 && c <= 0x2089); /* subscripts */
}

void name_normalise(text *normal, const char *name)
{
    while (*name)
        utf8_add(normal, plain_form(utf8_next(&name)));
}

static void add(lexer *self, int kind, const char *place, const char *word)
{
    token_list *list = self->list;
    token *last = list->count ? &list->tokens[list->count - 1] : NULL;
    if (kind > 0 && kind < TOKEN_NAME && strchr("+-*/^=", kind) && last &&
        last->kind == TOKEN_BREAK && *last->place == '\n')
        list->count--; /* a line that begins with an operator goes on from the one before */
    list->tokens = memory_grow(list->tokens, list->count, sizeof(token));
    list->tokens[list->count++] =
        (token){kind, place, word ? memory_string(word, strlen(word)) : NULL};
}

static void end_line(lexer *self, const char *place)
{
    const token_list *list = self->list;
    const int last = list->count ? list->tokens[list->count - 1].kind : TOKEN_BREAK;
    const bool awaits_more = last < TOKEN_NAME && strchr("+-*/^=,:\n", last);
    if (!self->continues && self->open_brackets == 0 && !awaits_more)
        add(self, TOKEN_BREAK, place, NULL);
    self->continues = false;
}

static void read_name(lexer *self, text *word)
{
    for (const char *next = self->cursor;; self->cursor = next) {
        const uint32_t character = plain_form(utf8_next(&next));
        if (!continues_name(character))
            return;
        utf8_add(word, character);
    }
}

static void copy_digits(lexer *self, text *word)
{
    const size_t count = strspn(self->cursor, "0123456789");
    text_add_bytes(word, self->cursor, count);
    self->cursor += count;
}

static void read_number(lexer *self, text *word)
{
    copy_digits(self, word);
    if (self->cursor[0] == '.' && self->cursor[1] != '.') {
        text_add_bytes(word, self->cursor++, 1);
        copy_digits(self, word);
    }
    if (!*self->cursor || !strchr("eEdD", *self->cursor))
        return;
    const char *digits = self->cursor + 1, *after_sign = digits;
    const uint32_t sign = plain_form(utf8_next(&after_sign));
    digits = sign == '+' || sign == '-' ? after_sign : digits;
    if (isdigit((unsigned char)*digits)) {
        text_add(word, sign == '-' ? "e-" : "e");
        self->cursor = digits;
        copy_digits(self, word);
    }
}

static bool read_word(lexer *self, bool is_name, failure *why)
{
    const char *place = self->cursor;
    text word = {0};
    (is_name ? read_name : read_number)(self, &word);
    const bool fits = word.length <= LONGEST_MODEL_WORD;
    add(self, is_name ? TOKEN_NAME : TOKEN_NUMBER, place,
        strcmp(text_string(&word), "\xcf\x80") == 0 ? "pi" : text_string(&word));
    text_clear(&word);
    return fits || source_fail(why, self->file, place, "a name or number may have at most %d bytes",
                               LONGEST_MODEL_WORD);
}

static bool is_line_end(const char *rest)
{
    rest += strspn(rest, " \t");
    return *rest == '\n' || *rest == '#';
}

static bool refuse(const lexer *self, const char *place, uint32_t character, failure *why)
{
    if (character == REPLACEMENT_CHARACTER)
        return source_fail(why, self->file, place, "this is not UTF-8; save the file as UTF-8");
    if (character > ' ' && character < 0x7f)
        return source_fail(why, self->file, place, "unexpected '%c'%s", (int)character,
                           strchr("%!", (int)character) ? "; a comment begins with #" : "");
    return source_fail(why, self->file, place, "unexpected character U+%04X", (unsigned)character);
}

static bool read_symbol(lexer *self, const char *place, uint32_t character, failure *why)
{
    if (strncmp(place, "...", 3) == 0 && is_line_end(place + 3)) {
        self->cursor += 2;
        self->continues = true;
    } else if ((character == '\\' || character == '&') && is_line_end(self->cursor)) {
        self->continues = true;
    } else if (strncmp(place, "**", 2) == 0 || strncmp(place, "..", 2) == 0) {
        self->cursor++;
        add(self, character == '*' ? '^' : TOKEN_DOTS, place, NULL);
    } else if (character == 0xb2 || character == 0xb3) { /* superscripts */
        add(self, '^', place, NULL);
        add(self, TOKEN_NUMBER, place, character == 0xb2 ? "2" : "3");
    } else if (character < 0x80 && strchr("+-*/^=,'()[];:<>", (int)character)) {
        self->open_brackets +=
            (character == '(' || character == '[') - (character == ')' || character == ']');
        add(self, character == ';' ? TOKEN_BREAK : (int)character, place, NULL);
    } else {
        return refuse(self, place, character, why);
    }
    return true;
}

bool tokens_read(token_list *list, const source *file, failure *why)
{
    lexer self = {.list = list, .file = file, .cursor = text_string(&file->contents)};
    bool ok = true;
    while (ok && *self.cursor) {
        const char *place = self.cursor;
        const uint32_t character = plain_form(utf8_next(&self.cursor));
        if (character == '#') {
            self.cursor += strcspn(self.cursor, "\n");
        } else if (character == '\n') {
            end_line(&self, place);
        } else if (is_letter(character) || isdigit((unsigned char)place[*place == '.'])) {
            self.cursor = place;
            ok = read_word(&self, is_letter(character), why);
        } else if (character != ' ') {
            ok = read_symbol(&self, place, character, why);
        }
    }
    const char *end = self.cursor;
    while (end > text_string(&file->contents) && isspace((unsigned char)end[-1]))
        end--;
    add(&self, TOKEN_END, end, NULL);
    return ok;
}

void tokens_clear(token_list *list)
{
    for (size_t k = 0; k < list->count; k++)
        free(list->tokens[k].word);
    free(list->tokens);
    *list = (token_list){0};
}
