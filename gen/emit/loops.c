#include "emit/loops.h"

#include "emit/spelling.h"

#include <stdlib.h>

void write_indent(c_writer *self)
{
    for (int level = 0; level < self->indent; level++)
        text_add(self->output, "    ");
}

static void write_term(text *output, long factor, long of, bool is_first)
{
    write_sign(output, factor < 0, is_first);
    if (!of || labs(factor) != 1)
        text_format(output, "%ld%s", labs(factor), of ? " * " : "");
    if (of)
        text_format(output, "i%ld", of);
}

void write_affine(c_writer *self, const affine *x)
{
    for (int k = 0; k < AFFINE_TERMS && x->scopes[k]; k++)
        write_term(self->output, x->factors[k], x->scopes[k], k == 0);
    if (x->constant != 0 || affine_is_constant(x))
        write_term(self->output, x->constant, 0, affine_is_constant(x));
}

void write_position(c_writer *self, int load)
{
    const node *entry = &self->of->graph.nodes[load];
    const model_state *state = &self->of->states[entry->which];
    long constant = state->offset, stride = state->size;
    bool is_first = true;
    for (int d = 0; d < state->dimensions; d++) {
        const long length = state->ranges[d].high - state->ranges[d].low + 1;
        affine place = entry->index[d];
        const interval reached = affine_values(&place, &self->of->graph.scopes);
        const interval near = {state->ranges[d].low - length, state->ranges[d].high + length};
        const bool wraps = !interval_holds(state->ranges[d], reached);
        place.constant -= state->ranges[d].low;
        stride /= length;
        if (wraps && !affine_is_constant(&place)) {
            text_format(self->output, "%s%.0ld%simex_wrap%s(", is_first ? "" : " + ",
                        stride > 1 ? stride : 0, stride > 1 ? " * " : "",
                        interval_holds(near, reached) ? "_once" : "");
            write_affine(self, &place);
            text_format(self->output, ", %ld)", length);
            is_first = false;
            continue;
        }
        constant += stride * (wraps ? (place.constant % length + length) % length : place.constant);
        for (int k = 0; k < AFFINE_TERMS && place.scopes[k]; k++, is_first = false)
            write_term(self->output, stride * place.factors[k], place.scopes[k], is_first);
    }
    if (constant != 0 || is_first)
        write_term(self->output, constant, 0, is_first);
}

void write_pass_number(c_writer *self, int of)
{
    const scope *scopes = self->of->graph.scopes.items;
    for (double stride = 1; of != ROOT_SCOPE && stride < 1e18; of = scopes[of].parent) {
        if (scopes[of].is_guard)
            continue;
        const affine place = {.constant = -scopes[of].values.low, .scopes = {of}, .factors = {1}};
        text_format(self->output, " + %.0ld%s(", stride > 1 ? (long)stride : 0,
                    stride > 1 ? " * " : "");
        write_affine(self, &place);
        text_add(self->output, ")");
        stride *= (double)interval_length(scopes[of].values);
    }
}

void write_scope_opening(c_writer *self, int of)
{
    const scope *loop = &self->of->graph.scopes.items[of];
    if (loop->is_independent) {
        write_indent(self);
        text_add(self->output, "IMEX_INDEPENDENT\n");
    }
    write_indent(self);
    text_format(self->output, "%slong i%d = ", loop->is_guard ? "const " : "for (", of);
    write_affine(self, &loop->first);
    if (loop->is_guard) {
        text_add(self->output, ";\n");
        write_indent(self);
        text_format(self->output, "if (i%d >= %ld && i%d <= %ld) {\n", of, loop->values.low, of,
                    loop->values.high);
    } else {
        text_format(self->output, "; i%d <= ", of);
        write_affine(self, &loop->last);
        text_format(self->output, "; i%d++) {\n", of);
    }
    self->indent++;
}

void write_scope_closing(c_writer *self)
{
    self->indent--;
    write_indent(self);
    text_add(self->output, "}\n");
}
