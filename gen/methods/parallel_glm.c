#include "methods/parallel_glm.h"

#include "methods/nodes.h"
#include "support/words.h"

#include <math.h>
#include <string.h>

enum { LAST_UNIT_ORDER = 4, LARGE_COEFFICIENT = 1000 };

static void set_integer_nodes(fmpq_mat_t nodes)
{
    const slong count = fmpq_mat_ncols(nodes);
    for (slong j = 0; j < count; j++)
        fmpq_set_si(fmpq_mat_entry(nodes, 0, j), 2 - count + j, 1);
}

static bool read_named_nodes(fmpq_mat_t nodes, request *wanted, const char *name, failure *why)
{
    static const char *const names[] = {"unit", "integer", NULL};
    int choice = wanted->order > LAST_UNIT_ORDER;
    if (name && words_find(names, name) < 0)
        return fail_input(why, "nodes must be unit, integer, or rationals as 0:1/3:1, not '%.40s'",
                          name);
    if (name && !request_choice(&choice, wanted, "nodes", names, why))
        return false;
    (choice ? set_integer_nodes : nodes_equispaced)(nodes);
    return true;
}

bool glm_read_nodes(fmpq_mat_t nodes, request *wanted, failure *why)
{
    const char *value = request_value(wanted, "nodes");
    const char *list = value && strpbrk(value, "0123456789") ? value : NULL;
    fmpq_mat_init(nodes, 1, wanted->order);
    if (list && nodes_count(list) != wanted->order)
        return fail_input(why,
                          "the order is the number of nodes, here %ld; write %s%ld, or change "
                          "nodes=",
                          (long)nodes_count(list), wanted->family->name, (long)nodes_count(list));
    if (!read_named_nodes(nodes, wanted, list ? NULL : value, why) ||
        (list && !nodes_read(nodes, wanted, list, why)))
        return false;
    return nodes_require_near(fmax(-fmpq_get_d(fmpq_mat_entry(nodes, 0, 0)),
                                   fmpq_get_d(fmpq_mat_entry(nodes, 0, wanted->order - 1))),
                              why);
}

bool glm_read_ending(tableau *method, request *wanted, const fmpq_mat_t nodes, glm_ending ending,
                     failure *why)
{
    int choice =
        nodes_find(nodes, 0) >= 0 && nodes_find(nodes, 1) >= 0 ? (int)ending : ENDING_STAGE;
    const bool ok = request_choice(&choice, wanted, "ending", glm_ending_names, why);
    method->ending = (glm_ending)choice;
    return ok;
}

void glm_init_factorials(matrix *result, slong size, slong offset)
{
    fmpq_t value;
    fmpq_init(value);
    matrix_init(result, size, size);
    for (slong i = 0; i < size; i++)
        for (slong j = i > offset ? i - offset : 0; j < size; j++) {
            rational_inverse_factorial(value, j - i + offset);
            fmpq_poly_set_fmpq(matrix_entry(result, i, j), value);
        }
    fmpq_clear(value);
}

static double largest_coefficient(const tableau *method)
{
    return fmax(matrix_largest(tableau_block(method, "V", 0), &method->field),
                fmax(matrix_largest(tableau_block(method, "B_explicit", 0), &method->field),
                     matrix_largest(tableau_block(method, "B_implicit", 0), &method->field)));
}

static void warn(tableau *method, const fmpq_mat_t nodes)
{
    const slong count = fmpq_mat_ncols(nodes);
    if (fmpq_cmp_si(fmpq_mat_entry(nodes, 0, count - 1), 1) > 0)
        text_add(&method->warnings, "a node lies beyond 1, so f will be called after t1\n");
    fmpq_mat_t integers;
    fmpq_mat_init(integers, 1, count);
    set_integer_nodes(integers);
    const char *remedy = "use nodes=integer, whose coefficients grow more slowly";
    if (fmpq_mat_equal(nodes, integers))
        remedy = field_is_rational(&method->field)
                     ? "use a lower order"
                     : "use a lower order, or ensemble, whose coefficients are smaller";
    fmpq_mat_clear(integers);
    const double largest = largest_coefficient(method);
    if (largest > LARGE_COEFFICIENT)
        text_format(&method->warnings,
                    "coefficients reach %.1e, which will cost about %.0f to %.0f digits (a double "
                    "has 16, a quad 34); %s\n",
                    largest, floor(log10(largest)), floor(2 * log10(largest)), remedy);
}

void glm_store(tableau *method, const fmpq_mat_t nodes, const number *lambda,
               const fmpq_mat_t basis, const matrix *b_explicit, const matrix *b_implicit,
               const matrix *v)
{
    const slong count = fmpq_mat_ncols(nodes);
    method->shape = SHAPE_PARALLEL_GLM;
    method->order = count;
    nodes_store(method, nodes);
    fmpq_poly_set(tableau_add_scalar(method, "lambda"), lambda);
    matrix_conjugate(tableau_add_matrix(method, "B_explicit", 0, count, count), basis, b_explicit);
    matrix_conjugate(tableau_add_matrix(method, "B_implicit", 0, count, count), basis, b_implicit);
    matrix_conjugate(tableau_add_matrix(method, "V", 0, count, count), basis, v);
    warn(method, nodes);
}
