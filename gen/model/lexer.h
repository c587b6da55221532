#ifndef LEXER_H
#define LEXER_H

#include "model/source.h"

/* Any other token's kind is its ASCII character, such as '+' or '\''. */
enum { TOKEN_END = 0, TOKEN_BREAK = '\n', TOKEN_NAME = 256, TOKEN_NUMBER, TOKEN_DOTS };

enum { LONGEST_MODEL_WORD = 400 };

typedef struct token {
    int kind;
    const char *place;
    char *word; /* of a name or a number */
} token;

typedef struct token_list {
    token *tokens; /* ends with TOKEN_END */
    size_t count;
} token_list;

/* Line ends inside brackets, or beside an operator, join the lines and give no token. */
bool tokens_read(token_list *list, const source *file, failure *why);
void tokens_clear(token_list *list);

/* Adds a name in the spelling that its token would have. */
void name_normalise(text *normal, const char *name);

#endif
