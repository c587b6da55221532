/* Both templates number the stages alike: 0 is the start of the step, 1 .. STAGES are the nodes
 * other than 0, and row STAGES + 1 holds the final weights if 1 is not a node. */
#include "emit/shapes.h"

#include "methods/nodes.h"
#include "methods/splitting.h"

typedef struct numbering {
    slong nodes;
    slong zero; /* the index of the node 0, or -1 */
    slong stages;
    slong end; /* the stage at the end of the step; STAGES + 1 if no node is there */
} numbering;

static slong stage_of(const numbering *order, slong node)
{
    if (node == order->zero)
        return 0;
    return node + (order->zero >= 0 && node > order->zero ? 0 : 1);
}

static numbering define_stages(definitions *self, const tableau *method, const fmpq_mat_t nodes)
{
    numbering order = {.nodes = fmpq_mat_ncols(nodes), .zero = nodes_find(nodes, 0)};
    const slong one = nodes_find(nodes, 1);
    order.stages = order.nodes - (order.zero >= 0);
    order.end = one >= 0 ? stage_of(&order, one) : order.stages + 1;
    define_count(self, "DERIVATIVES", tableau_derivatives(method));
    define_count(self, "STAGES", order.stages);
    define_count(self, "END_STAGE", order.end);
    define_count(self, "USES_START", order.zero >= 0);
    for (slong j = 0; j < order.nodes; j++)
        define_rational(self, (cell){"NODE", 0, stage_of(&order, j)}, fmpq_mat_entry(nodes, 0, j));
    return order;
}

/* WEIGHT<d>[l,j] is `factor` times the weight of derivative d at stage j in the sum for stage l. */
static void define_weights(definitions *self, const tableau *method, const numbering *order,
                           slong d, const fmpq_t factor)
{
    text table = {0};
    fmpq_poly_t weight;
    fmpq_poly_init(weight);
    text_format(&table, "WEIGHT%ld", (long)d);
    for (slong l = 0; l < order->nodes + (order->end > order->stages); l++) {
        const bool is_node = l < order->nodes;
        const number *row =
            matrix_entry(tableau_block(method, is_node ? "B" : "b", d), is_node ? l : 0, 0);
        for (slong j = 0; j < order->nodes; j++) {
            const cell where = {text_string(&table), is_node ? stage_of(order, l) : order->end,
                                stage_of(order, j)};
            fmpq_poly_scalar_mul_fmpq(weight, &row[j], factor);
            define_number(self, where, weight, &method->field);
        }
    }
    fmpq_poly_clear(weight);
    text_clear(&table);
}

static void define_shifts(definitions *self, const splitting *factors)
{
    define_count(self, "SHIFTS", factors->count);
    define_balls(self, "SHIFT", factors->shifts);
}

void define_collocation(definitions *self, const tableau *method)
{
    const slong derivatives = tableau_derivatives(method);
    fmpq_mat_t nodes;
    fmpq_t value;
    splitting factors;
    nodes_init_from(nodes, method);
    fmpq_init(value);
    const numbering order = define_stages(self, method, nodes);
    for (slong d = 1; d <= derivatives; d++) {
        /* The template holds Taylor coefficients: h^d f^(d-1) / (d - 1)!. */
        rational_inverse_factorial(value, d - 1);
        define_rational(self, (cell){"TAYLOR", 0, d - 1}, value);
        fmpq_inv(value, value);
        define_weights(self, method, &order, d, value);
        fmpq_set_si(value, 1, (ulong)d);
        define_rational(self, (cell){"RECIPROCAL", 0, d}, value);
    }
    splitting_init(&factors, nodes, derivatives, self->bits);
    define_shifts(self, &factors);
    define_balls(self, "TO_MODE", factors.to_modes);
    define_balls(self, "FROM_MODE", factors.from_modes);
    splitting_clear(&factors);
    fmpq_clear(value);
    fmpq_mat_clear(nodes);
}

void define_predictor_corrector(definitions *self, const tableau *method)
{
    const slong derivatives = tableau_derivatives(method);
    fmpq_mat_t nodes;
    fmpq_t value;
    splitting factors;
    nodes_init_from(nodes, method);
    fmpq_init(value);
    const numbering order = define_stages(self, method, nodes);
    define_count(self, "SWEEPS", method->sweeps);
    define_word(self, "VARIANT", sweep_variant_names[method->variant]);
    fmpq_one(value);
    define_rational(self, (cell){"NODE", 0, order.end}, value);
    for (slong d = 1; d <= derivatives; d++)
        define_weights(self, method, &order, d, value);
    for (slong d = 1; d <= derivatives; d++) {
        rational_inverse_factorial(value, d);
        define_rational(self, (cell){"FORWARD", 0, d}, value);
        fmpq_mul_si(value, value, d % 2 ? -1 : 1);
        define_rational(self, (cell){"BACKWARD", 0, d}, value);
    }
    splitting_init_taylor(&factors, derivatives, self->bits);
    define_shifts(self, &factors);
    splitting_clear(&factors);
    fmpq_clear(value);
    fmpq_mat_clear(nodes);
}
