/* The scheme of each shape of tableau, as its paper defines the step. */
#include "scheme/scheme.h"

static tableau_part part_of(const sheet *table, int colour)
{
    if (table->method->shape == SHAPE_TWO_STEP)
        return colour == EXPLICIT_COLOUR ? PART_GHOST : PART_NONE;
    return colour == EXPLICIT_COLOUR ? PART_EXPLICIT : PART_IMPLICIT;
}

static const scalar *values_of(const sheet *table, const char *stem, int colour)
{
    return sheet_values(table, tableau_find_part(table->method, stem, part_of(table, colour)));
}

static int first_colour(const scheme *self)
{
    return self->colours > 1 ? EXPLICIT_COLOUR : EITHER_COLOUR;
}

/* One term for each entry in a row of the block, from `first` on. */
static void add_row(scheme *self, const sheet *table, const block *each, slong row, term first)
{
    const scalar *values = sheet_values(table, each) + row * each->values.columns;
    for (slong j = 0; j < each->values.columns; j++, first.source++)
        scheme_add(self, first, &values[j]);
}

static void add_part_rows(scheme *self, const sheet *table, const char *stem, slong row, term first)
{
    for (int k = 0; k < self->colours; k++) {
        first.colour = first_colour(self) + k;
        add_row(self, table, tableau_find_part(table->method, stem, part_of(table, first.colour)),
                row, first);
    }
}

/* Nodes that the file left out are where each stage is exact for y = t. They are found anew, since
 * an entry may have been changed. */
static void set_nodes(scheme *self, const sheet *table)
{
    for (int colour = 0; colour < COLOURS; colour++) {
        const block *given = tableau_find_part(table->method, "c", part_of(table, colour));
        const int own = table->method->shape == SHAPE_TWO_STEP ? IMPLICIT_COLOUR : colour;
        self->has_nodes = given != NULL;
        for (slong i = 0; given && i < self->stages; i++) {
            if (!given->is_derived)
                scalar_set(&self->nodes[colour][i], &sheet_values(table, given)[i], self->in);
            for (slong k = self->starts[i]; k < self->starts[i + 1] && given->is_derived; k++) {
                const term *each = &self->terms[k];
                if (term_has_colour(each, own) && each->derivative <= 1 &&
                    (each->derivative || each->source > 0))
                    scalar_add(&self->nodes[colour][i],
                               !each->derivative && each->source == 1 ? -1 : 1, &self->weights[k],
                               self->in);
            }
        }
    }
}

static void mean_the_solution(scheme *self, slong input, slong point)
{
    self->has_meanings = true;
    for (int colour = 0; colour < COLOURS; colour++) {
        scalar_set_whole(&self->meanings[colour].values[input], 1, self->in);
        scalar_set_whole(&self->meanings[colour].points[input], point, self->in);
    }
}

static void build_one_step(scheme *self, const sheet *table)
{
    const tableau *method = table->method;
    const bool has_embedded =
        tableau_find(method, "bhat", 1) ||
        (values_of(table, "bhat", EXPLICIT_COLOUR) || values_of(table, "bhat", IMPLICIT_COLOUR));
    for (slong i = 0; i <= self->stages + has_embedded; i++) {
        const char *stem = i > self->stages ? "bhat" : i == self->stages ? "b" : "B";
        const slong row = i < self->stages ? i : 0;
        scheme_add_one(self, (term){0, 0, EITHER_COLOUR});
        for (int d = 1; tableau_find(method, stem, d); d++)
            add_row(self, table, tableau_find(method, stem, d), row, (term){0, d, EITHER_COLOUR});
        for (int k = 0; k < self->colours && method->shape == SHAPE_RUNGE_KUTTA; k++) {
            const int colour = first_colour(self) + k;
            const block *own =
                tableau_find_part(method, i < self->stages ? "A" : stem, part_of(table, colour));
            add_row(self, table, own ? own : tableau_find_part(method, "b", part_of(table, colour)),
                    row, (term){0, 1, colour});
        }
        scheme_end_row(self);
    }
    set_nodes(self, table);
    mean_the_solution(self, 0, 0);
    self->is_one_step = true;
}

/* Equation 3 of Roberts, Sarshar and Sandu, "Parallel implicit-explicit general linear methods". */
static void build_general_linear(scheme *self, const sheet *table)
{
    const scalar *lambda = values_of(table, "lambda", EITHER_COLOUR);
    for (slong i = 0; i < self->stages; i++) {
        if (lambda) {
            scheme_add_one(self, (term){i, 0, EITHER_COLOUR});
            scheme_add(self, (term){i, 1, IMPLICIT_COLOUR}, lambda);
        } else {
            add_row(self, table, tableau_find(table->method, "U", 0), i,
                    (term){0, 0, EITHER_COLOUR});
            add_part_rows(self, table, "A", i, (term){0, 1, 0});
        }
        scheme_end_row(self);
    }
    for (slong i = 0; i < self->inputs; i++) {
        add_row(self, table, tableau_find(table->method, "V", 0), i, (term){0, 0, EITHER_COLOUR});
        add_part_rows(self, table, "B", i, (term){0, 1, 0});
        scheme_end_row(self);
    }
    set_nodes(self, table);
    for (slong i = 0; i < self->inputs && lambda; i++) { /* whatever makes its stage exact */
        mean_the_solution(self, i, 0);
        for (int colour = 0; colour < COLOURS; colour++)
            scalar_set(&self->meanings[colour].points[i], &self->nodes[colour][i], self->in);
        scalar_add(&self->meanings[IMPLICIT_COLOUR].slopes[i], -1, lambda, self->in);
    }
}

/* (1 - u) y_(n-1) + u y_(n-2) */
static void add_two_values(scheme *self, const scalar *u, int colour)
{
    scalar *rest = scalars_create(1, self->in);
    scalar_set_whole(rest, 1, self->in);
    scalar_add(rest, -1, u, self->in);
    scheme_add(self, (term){0, 0, colour}, rest);
    scheme_add(self, (term){1, 0, colour}, u);
    scalars_free(rest, 1, self->in);
}

/* Equation 2.1 of Tranquilli, Ricketson, Haut and Hittinger, "Stage-local partitioned two-step
 * Runge-Kutta methods". The inputs are y_(n-1), y_(n-2) and the slopes of the previous step. */
static void build_two_step(scheme *self, const sheet *table)
{
    for (slong i = 0; i < self->stages; i++) {
        for (int k = 0; k < self->colours; k++)
            add_two_values(self, &values_of(table, "u", first_colour(self) + k)[i],
                           first_colour(self) + k);
        add_part_rows(self, table, "A", i, (term){0, 1, 0});
        add_part_rows(self, table, "B", i, (term){2, 0, 0});
        scheme_end_row(self);
    }
    add_two_values(self, values_of(table, "theta", EITHER_COLOUR), EITHER_COLOUR);
    add_row(self, table, tableau_find(table->method, "v", 0), 0, (term){0, 1, EITHER_COLOUR});
    add_row(self, table, tableau_find(table->method, "w", 0), 0, (term){2, 0, EITHER_COLOUR});
    scheme_end_row(self);
    for (slong j = -1; j < self->stages; j++) {
        scheme_add_one(self, (term){j < 0 ? 0 : j, j >= 0, EITHER_COLOUR});
        scheme_end_row(self);
    }
    set_nodes(self, table);
    mean_the_solution(self, 0, 0);
    mean_the_solution(self, 1, -1);
    self->has_ghosts = self->colours > 1;
    for (slong k = 0; k < COLOURS * self->stages; k++) {
        const meaning *inputs = &self->meanings[k % COLOURS];
        const slong input = 2 + k / COLOURS;
        scalar_set_whole(&inputs->slopes[input], 1, self->in);
        scalar_set_whole(&inputs->points[input], -1, self->in);
        scalar_add(&inputs->points[input], 1, &self->nodes[k % COLOURS][input - 2], self->in);
    }
}

void scheme_init(scheme *self, sheet *table)
{
    const tableau *method = table->method;
    const matrix *carry = tableau_block(method, "V", 0);
    const slong stages = tableau_stages(method);
    const bool is_two_step = method->shape == SHAPE_TWO_STEP;
    scheme_begin(self, &table->in, stages,
                 is_two_step ? stages + 2
                 : carry     ? carry->rows
                             : 1,
                 tableau_is_pair(method) || tableau_find(method, "A_ghost", 0) ? COLOURS : 1);
    (is_two_step ? build_two_step : carry ? build_general_linear : build_one_step)(self, table);
}
