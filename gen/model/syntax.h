/* A model file as it was written. */
#ifndef SYNTAX_H
#define SYNTAX_H

#include "model/lexer.h"

enum { MOST_NESTING = 200, MOST_DIMENSIONS = 3 };

typedef enum syntax_kind {
    SYNTAX_NUMBER,
    SYNTAX_NAME,    /* its parts are indices */
    SYNTAX_CALL,    /* its parts are arguments */
    SYNTAX_TERMS,   /* a sum; an inverted part is subtracted */
    SYNTAX_FACTORS, /* a product; an inverted part divides */
    SYNTAX_POWER,
    SYNTAX_RANGE /* name = first..last; inverted if it is periodic */
} syntax_kind;

typedef struct syntax {
    syntax_kind kind;
    const char *place, *word;
    bool is_inverted;
    struct syntax *parts, *next; /* the first part, and this one's successor */
    struct syntax *allocated_before;
} syntax;

typedef enum statement_kind {
    STATEMENT_PARAM,
    STATEMENT_STATE,
    STATEMENT_LET,
    STATEMENT_BOUNDARY,
    STATEMENT_EVENT,
    STATEMENT_EQUATION
} statement_kind;

typedef struct statement {
    statement_kind kind;
    const syntax *target; /* a SYNTAX_NAME */
    const syntax *value;

    /* An event is `target` crossing `value`. Its changes are SYNTAX_TERMS of a name and a value. */
    int direction;
    const syntax *changes;
    bool stops;
} statement;

typedef struct program {
    source file;
    token_list tokens;
    statement *statements;
    size_t count;
    syntax *allocated;
} program;

/* Parses self->file. */
bool program_parse(program *self, failure *why);
void program_clear(program *self);

int syntax_count_parts(const syntax *self);

#endif
