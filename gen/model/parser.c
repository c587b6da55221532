/* Recursive descent. Sums and products are lists, so only brackets and powers nest. */
#include "model/syntax.h"

#include "support/memory.h"
#include "support/words.h"

#include <stdlib.h>
#include <string.h>

static const char *const keywords[] = {"param", "state", "let", "boundary", "when", NULL};

typedef struct parser {
    program *result;
    const token *next;
    int depth;
    failure *why;
} parser;

int syntax_count_parts(const syntax *self)
{
    int count = 0;
    for (const syntax *part = self->parts; part; part = part->next)
        count++;
    return count;
}

static syntax *make(parser *self, syntax_kind kind, const token *at)
{
    syntax *made = memory_zeroed(1, sizeof *made);
    *made = (syntax){.kind = kind,
                     .place = at->place,
                     .word = at->word,
                     .allocated_before = self->result->allocated};
    return self->result->allocated = made;
}

static bool accept(parser *self, int kind)
{
    const bool found = self->next->kind == kind;
    self->next += found;
    return found;
}

static bool accept_word(parser *self, const char *word)
{
    return self->next->kind == TOKEN_NAME && strcmp(self->next->word, word) == 0 &&
           accept(self, TOKEN_NAME);
}

static syntax *complain(parser *self, const token *at, const char *message)
{
    source_fail(self->why, &self->result->file, at->place, "%s", message);
    return NULL;
}

static bool begins_operand(const token *at)
{
    return at->kind == TOKEN_NAME || at->kind == TOKEN_NUMBER || at->kind == '(';
}

/* After a whole expression. */
static bool refuse_sequel(parser *self, const char *expected)
{
    const token *at = self->next;
    if (begins_operand(at))
        expected = "an operator is missing before this; a product is written 2*x";
    else if (at->kind == ',' && at[-1].kind == TOKEN_NUMBER && at[1].kind == TOKEN_NUMBER)
        expected = "unexpected ','; decimals are written with a point";
    else if (at->kind == '\'')
        expected = "a derivative can stand only to the left of '=', and only the first; give y' a "
                   "state of its own";
    return complain(self, at, expected);
}

static bool close_bracket(parser *self, const token *opening)
{
    const int closing = opening->kind == '(' ? ')' : ']';
    if (accept(self, closing))
        return true;
    const source *file = &self->result->file;
    const bool ran_on =
        self->next->kind == TOKEN_END ||
        source_line(file, self->next->place) > source_line(file, self->next[-1].place);
    if (ran_on)
        return complain(self, opening, "this bracket is never closed");
    return refuse_sequel(self, closing == ')' ? "expected ')'" : "expected ']'");
}

// NOLINTBEGIN(misc-no-recursion): MOST_NESTING bounds it
static syntax *parse_expression(parser *self);

static syntax *parse_range_or_expression(parser *self)
{
    if (self->next->kind != TOKEN_NAME || self->next[1].kind != '=')
        return parse_expression(self);
    syntax *range = make(self, SYNTAX_RANGE, self->next);
    self->next += 2;
    if (!(range->parts = parse_expression(self)))
        return NULL;
    if (!accept(self, TOKEN_DOTS))
        return complain(self, self->next, "expected '..'; a range is written i = 1..N");
    if (!(range->parts->next = parse_expression(self)))
        return NULL;
    range->is_inverted = accept_word(self, "periodic");
    return range;
}

static syntax *parse_list(parser *self, syntax *owner)
{
    const token *opening = self->next++;
    for (syntax **end = &owner->parts;; end = &(*end)->next) {
        if (!(*end = parse_range_or_expression(self)))
            return NULL;
        if (!accept(self, ','))
            return close_bracket(self, opening) ? owner : NULL;
    }
}

static syntax *parse_name(parser *self)
{
    syntax *name = make(self, SYNTAX_NAME, self->next++);
    return self->next->kind == '[' ? parse_list(self, name) : name;
}

static syntax *parse_operand(parser *self)
{
    const token *at = self->next;
    if (accept(self, TOKEN_NUMBER))
        return make(self, SYNTAX_NUMBER, at);
    if (at->kind == TOKEN_NAME && at[1].kind == '(')
        return parse_list(self, make(self, SYNTAX_CALL, self->next++));
    if (at->kind == TOKEN_NAME)
        return parse_name(self);
    if (!accept(self, '('))
        return complain(self, at, "expected a number, a name or '('");
    syntax *inner = parse_expression(self);
    return inner && close_bracket(self, at) ? inner : NULL;
}

static syntax *parse_signed(parser *self);

static syntax *parse_power(parser *self)
{
    syntax *base = parse_operand(self);
    if (!base || self->next->kind != '^')
        return base;
    syntax *power = make(self, SYNTAX_POWER, self->next++);
    power->parts = base;
    return (base->next = parse_signed(self)) ? power : NULL;
}

static syntax *parse_signed(parser *self)
{
    const token *at = self->next;
    if (self->depth == MOST_NESTING) {
        source_fail(self->why, &self->result->file, at->place,
                    "this is nested more than %d deep; name a part with let", MOST_NESTING);
        return NULL;
    }
    self->depth++;
    const bool has_sign = accept(self, '+') || accept(self, '-');
    syntax *value = has_sign ? parse_signed(self) : parse_power(self);
    self->depth--;
    if (!value || at->kind != '-')
        return value;
    syntax *negation = make(self, SYNTAX_TERMS, at);
    negation->parts = value;
    value->is_inverted = true;
    return negation;
}

static syntax *parse_chain(parser *self, syntax_kind kind, int plain, int inverting,
                           syntax *(*parse_part)(parser *self))
{
    const token *at = self->next;
    syntax *first = parse_part(self);
    if (!first || (self->next->kind != plain && self->next->kind != inverting))
        return first;
    syntax *chain = make(self, kind, at), *last = chain->parts = first;
    while (self->next->kind == plain || self->next->kind == inverting) {
        const bool inverts = self->next++->kind == inverting;
        if (!(last = last->next = parse_part(self)))
            return NULL;
        last->is_inverted = inverts;
    }
    return chain;
}

static syntax *parse_product(parser *self)
{
    return parse_chain(self, SYNTAX_FACTORS, '*', '/', parse_signed);
}

static syntax *parse_expression(parser *self)
{
    return parse_chain(self, SYNTAX_TERMS, '+', '-', parse_product);
}
// NOLINTEND(misc-no-recursion)

static bool parse_target(parser *self, statement *made)
{
    const token *at = self->next;
    if (at->kind != TOKEN_NAME)
        return complain(
            self, at, "expected param, state, let, boundary, when, or an equation such as y' = -y");
    int keyword = STATEMENT_EQUATION;
    if (at[1].kind == TOKEN_NAME &&
        !words_choose(&keyword, keywords, self->next++->word, "keyword", self->why)) {
        const failure unknown = *self->why;
        return complain(self, at, unknown.message);
    }
    made->kind = (statement_kind)keyword;
    if (!(made->target = parse_name(self)))
        return false;
    if (made->kind == STATEMENT_EQUATION && !accept(self, '\''))
        return complain(self, self->next,
                        "expected a prime, as in y' = -y or u[i]' = -u[i]; a definition "
                        "begins with param, state or let");
    if (self->next->kind == '\'')
        return refuse_sequel(self, "");
    return accept(self, '=') ||
           complain(self, self->next,
                    made->kind == STATEMENT_STATE ? "expected '=' and the initial value"
                                                  : "expected '='");
}

/* when A < B: y = ..., z = ..., stop */
static bool parse_event(parser *self, statement *made)
{
    made->kind = STATEMENT_EVENT;
    if (!(made->target = parse_expression(self)))
        return false;
    made->direction = accept(self, '>') ? 1 : accept(self, '<') ? -1 : 0;
    if (!accept(self, '=') && made->direction == 0)
        return refuse_sequel(self, "expected '<', '>' or '=', as in when y < 0: stop");
    if (!(made->value = parse_expression(self)))
        return false;
    if (!accept(self, ':'))
        return refuse_sequel(self, "expected ':' and what happens then, as in when y < 0: v = -v");
    syntax *first = NULL, **end = &first;
    do {
        if (self->next->kind != TOKEN_NAME)
            return complain(self, self->next, "expected stop, or a new value such as v = -v");
        if (self->next[1].kind != '=' && self->next[1].kind != '[' && accept_word(self, "stop")) {
            made->stops = true;
            continue;
        }
        syntax *change = *end = make(self, SYNTAX_TERMS, self->next);
        if (!(change->parts = parse_name(self)) ||
            !(accept(self, '=') || complain(self, self->next, "expected '='")) ||
            !(change->parts->next = parse_expression(self)))
            return false;
        end = &change->next;
    } while (accept(self, ','));
    made->changes = first;
    return true;
}

static bool is_event(const token *at)
{
    const bool is_equation = at[1].kind == '\'' || at[1].kind == '[';
    return at->kind == TOKEN_NAME && strcmp(at->word, "when") == 0 && !is_equation;
}

static bool parse_statement(parser *self)
{
    statement made = {0};
    const bool ok = is_event(self->next) && accept(self, TOKEN_NAME)
                        ? parse_event(self, &made)
                        : parse_target(self, &made) && (made.value = parse_expression(self));
    if (!ok)
        return false;
    program *result = self->result;
    result->statements = memory_grow(result->statements, result->count, sizeof made);
    result->statements[result->count++] = made;
    return self->next->kind == TOKEN_END || accept(self, TOKEN_BREAK) ||
           refuse_sequel(self, "expected an operator or the end of the line");
}

bool program_parse(program *self, failure *why)
{
    if (!tokens_read(&self->tokens, &self->file, why))
        return false;
    parser state = {self, self->tokens.tokens, 0, why};
    while (state.next->kind != TOKEN_END)
        if (!accept(&state, TOKEN_BREAK) && !parse_statement(&state))
            return false;
    return true;
}

void program_clear(program *self)
{
    while (self->allocated) {
        syntax *before = self->allocated->allocated_before;
        free(self->allocated);
        self->allocated = before;
    }
    free(self->statements);
    tokens_clear(&self->tokens);
    text_clear(&self->file.contents);
}
