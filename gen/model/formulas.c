#include "model/formulas.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The nodes that a formula's names stand for. */
typedef struct meanings {
    int a, b, v, da, db, slope;
} meanings;

/* No model can cause this; only a mistake in operations.c can. */
static _Noreturn void reject_rule(const char *fault)
{
    (void)fprintf(stderr, "imexgen: a rule of differentiation is broken at: %s\n", fault);
    abort();
}

static const syntax *parse_once(program *parsed, const char *formula)
{
    if (!formula)
        reject_rule("an operation without one");
    if (parsed->count == 0) {
        failure why = {0};
        parsed->file.path = "rule";
        text_format(&parsed->file.contents, "let result = %s", formula);
        if (!program_parse(parsed, &why))
            reject_rule(why.message);
    }
    return parsed->statements[0].value;
}

static int meaning_of(const char *name, const meanings *given)
{
    const struct {
        const char *name;
        int node;
    } known[] = {{"a", given->a},   {"b", given->b},   {"v", given->v},
                 {"da", given->da}, {"db", given->db}, {"slope", given->slope}};
    for (size_t k = 0; k < sizeof known / sizeof *known; k++)
        if (strcmp(known[k].name, name) == 0 && known[k].node != NO_NODE)
            return known[k].node;
    reject_rule(name);
}

static int build_number(graph *nodes, const char *word)
{
    fmpq_t value;
    fmpq_init(value);
    if (!rational_read(value, word))
        reject_rule(word);
    const int result = graph_number(nodes, value);
    fmpq_clear(value);
    return result;
}

// NOLINTBEGIN(misc-no-recursion): the formulas are short
static int build(graph *nodes, const syntax *formula, const meanings *given);

/* Only a minus sign can invert the first part. */
static int build_chain(graph *nodes, const syntax *chain, const meanings *given)
{
    const syntax *part = chain->parts;
    int total = build(nodes, part, given);
    if (part->is_inverted)
        total = graph_negate(nodes, total);
    while ((part = part->next))
        total =
            graph_chain(nodes, chain->kind, total, part->is_inverted, build(nodes, part, given));
    return total;
}

static int build(graph *nodes, const syntax *formula, const meanings *given)
{
    if (formula->kind == SYNTAX_NUMBER)
        return build_number(nodes, formula->word);
    if (formula->kind == SYNTAX_NAME)
        return meaning_of(formula->word, given);
    if (formula->kind == SYNTAX_TERMS || formula->kind == SYNTAX_FACTORS)
        return build_chain(nodes, formula, given);
    const int a = build(nodes, formula->parts, given);
    const int b = formula->parts->next ? build(nodes, formula->parts->next, given) : NO_NODE;
    if (formula->kind == SYNTAX_POWER)
        return graph_power(nodes, a, b);
    operation op;
    if (!operation_find(&op, formula->word))
        reject_rule(formula->word);
    return graph_function(nodes, op, a, b);
}
// NOLINTEND(misc-no-recursion)

int formulas_slope(formulas *self, int v)
{
    const node *x = &self->graph->nodes[v];
    const char *formula = operation_rules(x->op)->slope;
    if (!formula || x->slope != NO_NODE)
        return x->slope;
    const meanings given = {x->a, x->b, v, NO_NODE, NO_NODE, NO_NODE};
    const int slope = build(self->graph, parse_once(&self->slopes[x->op], formula), &given);
    self->graph->nodes[v].slope = slope; /* building may have moved x */
    return slope;
}

int formulas_derivative(formulas *self, int v, int da, int db)
{
    const int slope = formulas_slope(self, v);
    const node *x = &self->graph->nodes[v];
    const meanings given = {x->a, x->b, v, da, db, slope};
    const char *formula = operation_rules(x->op)->derivative;
    return build(self->graph, parse_once(&self->derivatives[x->op], formula), &given);
}

void formulas_clear(formulas *self)
{
    for (int op = 0; op < OP_COUNT; op++) {
        program_clear(&self->slopes[op]);
        program_clear(&self->derivatives[op]);
    }
}
