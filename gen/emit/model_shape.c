#include "emit/model_shape.h"

#include "emit/inline_shape.h"
#include "emit/loops.h"
#include "emit/statements.h"
#include "model/sparsity.h"

#include <math.h>
#include <stdlib.h>

#ifdef HAVE_KLU
enum { HAS_SPARSE_SOLVER = 1 };
#else
enum { HAS_SPARSE_SOLVER = 0 };
#endif

/* Reals in a row of the work array: for any model, and for one that is inlined. */
#define MOST_ROW 2e9
#define MOST_FUSED_ROW 500

static void define_pieces(definitions *self, marks *bodies, const schedule *plan, const char *part,
                          const char *pass, bool higher)
{
    text name = {0};
    text_format(&name, "PIECES[%s,%s]", part, pass);
    define_count(self, name.bytes, plan->pieces);
    text_clear(&name);
    for (int piece = 0; piece < plan->pieces; piece++)
        write_statements(marks_add(bodies, "%s_%s_%d", part, pass, piece), plan, piece, higher,
                         self->reals);
}

/* The two parts' Taylor coefficients are computed in turns, so each has slots of its own. */
static double define_part(definitions *self, marks *bodies, model *of, const assignments *outputs,
                          const char *part, double first_slot)
{
    schedule values, taylor;
    schedule_init(&values, of, outputs, FOR_VALUES, (long)first_slot);
    define_pieces(self, bodies, &values, part, "value", false);
    schedule_init(&taylor, of, outputs, FOR_TAYLOR, (long)first_slot);
    define_pieces(self, bodies, &taylor, part, "first", false);
    define_pieces(self, bodies, &taylor, part, "higher", true);
    const double end = fmin(fmax(values.end_slot, taylor.end_slot), 2 * MOST_ROW);
    schedule_clear(&values);
    schedule_clear(&taylor);
    return end;
}

static void write_function(const definitions *self, text *output, model *of,
                           const assignments *outputs, purpose goal)
{
    schedule plan;
    schedule_init(&plan, of, outputs, goal, 0);
    write_statements(output, &plan, 0, false, self->reals);
    schedule_clear(&plan);
}

static void define_parameters(definitions *self, marks *bodies, model *of)
{
    assignments settable = {0};
    text *names = marks_add(bodies, "parameter_names");
    for (int k = 0; k < of->parameter_count; k++) {
        const model_parameter *parameter = &of->parameters[k];
        if (parameter->node != NO_NODE)
            assignments_add(&settable, (assignment){ROOT_SCOPE, NO_NODE, parameter->node});
        write_string_literal(names, parameter->node != NO_NODE ? parameter->name : "");
        text_add(names, ", ");
    }
    define_count(self, "PARAMETERS", of->parameter_count);
    write_function(self, marks_add(bodies, "parameters"), of, &settable, FOR_PARAMETERS);
    free(settable.items);
}

static void define_states(definitions *self, marks *bodies, model *of)
{
    text *rows = marks_add(bodies, "states");
    for (const model_state *state = of->states; state < of->states + of->state_count; state++) {
        text_add(rows, "    {");
        write_string_literal(rows, state->name);
        text_format(rows, ", %ld, %ld},\n", state->offset, state->size);
    }
    define_count(self, "STATES", of->state_count);
    define_count(self, "UNKNOWNS_OF_MODEL", of->size);
    write_function(self, marks_add(bodies, "initial"), of, &of->initial, FOR_ONE_PIECE);
}

static void define_events(definitions *self, marks *bodies, model *of)
{
    text *directions = marks_add(bodies, "directions"), *stops = marks_add(bodies, "stops");
    define_count(self, "EVENTS", (long)of->conditions.count);
    write_function(self, marks_add(bodies, "conditions"), of, &of->conditions, FOR_ONE_PIECE);
    for (size_t k = 0; k < of->conditions.count; k++) {
        text_format(directions, "%s%d", k ? ", " : "", of->events[k].direction);
        text_format(stops, "%s%d", k ? ", " : "", of->events[k].stops);
        write_function(self, marks_add(bodies, "event_%zu", k), of, &of->events[k].changes,
                       FOR_ONE_PIECE);
    }
}

typedef struct pattern_text {
    c_writer loops, pairs;
} pattern_text;

/* Entries outside loops go into a table, which compiles far faster than a call for each. */
static bool write_dependence(const dependence *found, void *data)
{
    pattern_text *parts = data;
    c_writer *writer = found->depth > 0 ? &parts->loops : &parts->pairs;
    const bool begins_with_guard =
        found->depth > 0 && writer->of->graph.scopes.items[found->scopes[0]].is_guard;
    if (begins_with_guard) { /* it declares its index, and may come again */
        text_add(writer->output, "    {\n");
        writer->indent++;
    }
    for (int k = 0; k < found->depth; k++)
        write_scope_opening(writer, found->scopes[k]);
    write_indent(writer);
    text_add(writer->output, found->depth > 0 ? "note(pattern, " : "{");
    write_position(writer, found->target);
    text_add(writer->output, ", ");
    write_position(writer, found->load);
    text_add(writer->output, found->depth > 0 ? ");\n" : "},\n");
    while (writer->indent > 1)
        write_scope_closing(writer);
    return true;
}

static void define_jacobian(definitions *self, marks *bodies, model *of)
{
    static const char *const kinds[] = {"dense", "banded", "sparse"};
    const sparsity found =
        sparsity_measure(of, HAS_SPARSE_SOLVER && self->reals == PRECISION_DOUBLE);
    define_word(self, "STORAGE", kinds[found.best]);
    define_count(self, "LOWER", found.lower);
    define_count(self, "UPPER", found.upper);
    if (found.best == STORE_SPARSE) {
        pattern_text parts = {{marks_add(bodies, "pattern_loops"), of, 1},
                              {marks_add(bodies, "pattern_pairs"), of, 1}};
        sparsity_walk(of, write_dependence, &parts);
    }
    assignments entries = {0};
    const bool is_symbolic = sparsity_is_small_and_scalar(of) &&
                             sparsity_differentiate(&entries, of, &of->implicit_part);
    define_count(self, "HAS_JACOBIAN", is_symbolic);
    write_function(self, marks_add(bodies, "jacobian"), of, &entries, FOR_ONE_PIECE);
    free(entries.items);
}

bool define_model(definitions *self, marks *bodies, model *of, int inline_depth, bool has_method,
                  failure *why)
{
    const bool has_implicit = !assignments_are_zero(&of->implicit_part, &of->graph);
    const bool has_explicit =
        !has_implicit || !assignments_are_zero(&of->explicit_part, &of->graph);
    define_count(self, "HAS_EXPLICIT", has_explicit);
    define_count(self, "HAS_IMPLICIT", has_implicit);
    define_count(self, "IS_LINEAR",
                 assignments_variation(&of->implicit_part, &of->graph) <= IS_LINEAR);
    define_parameters(self, bodies, of);
    define_states(self, bodies, of);
    define_events(self, bodies, of);
    double row = define_part(self, bodies, of, &of->explicit_part, "explicit", 0);
    row = define_part(self, bodies, of, &of->implicit_part, "implicit", row);
    if (row > MOST_ROW)
        return fail_input(why,
                          "%s: the model needs more than %.0e intermediate values; make its arrays "
                          "or its sums smaller",
                          of->text.file.path, MOST_ROW);
    const bool is_small = of->size <= SMALL_MODEL && row <= MOST_FUSED_ROW;
    /* An event keeps the old state there while it writes the new one. */
    define_count(self, "ROW", (long)fmax(row, of->conditions.count ? (double)of->size : 1));
    define_count(self, "IS_SMALL", is_small);
    define_count(self, "FUSED", is_small && has_method);
    define_jacobian(self, bodies, of);
    define_count(self, "HAS_INLINE_STEP",
                 is_small && inline_depth > 0 &&
                     define_inline_model(self, bodies, of, inline_depth));
    return true;
}
