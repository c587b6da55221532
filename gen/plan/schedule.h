/* Which of a model's nodes some outputs need, in which C function each is computed, and which must
 * be kept in the work array. */
#ifndef SCHEDULE_H
#define SCHEDULE_H

#include "model/model.h"

enum { NO_SLOT = -1 };

typedef enum purpose {
    FOR_PARAMETERS, /* values, in one function, with the parameters' defaults */
    FOR_ONE_PIECE,  /* values, in one function with no work array */
    FOR_VALUES,
    FOR_TAYLOR /* also keeps what the recurrences read again; the graph must have its slopes */
} purpose;

typedef struct scheduled_output {
    int scope, value;
    int entry;     /* an OP_LOAD: the value goes where that lies in y. If NO_NODE, then: */
    long position; /* it goes here */
    int piece;
} scheduled_output;

typedef struct scheduled_node {
    int node, scope, piece;
    long slot; /* its first place in a row of the work array, or NO_SLOT */
} scheduled_node;

/* `schedule s = {.of = m, .goal = g}` is empty. Add the outputs, and then complete it. */
typedef struct schedule {
    const model *of;
    purpose goal;
    scheduled_output *outputs;
    scheduled_node *nodes;    /* by rising number, so operands come first */
    scheduled_node *by_block; /* the same, by piece, then scope, then number */
    int *ranks; /* for each node of the graph, 1 + its place in `nodes`, or 0; NULL without slots */
    size_t output_count, node_count;
    int pieces, plain_pieces;
    loop_style later_styles[LOOP_STYLES]; /* of the pieces after the plain ones */
    double end_slot;
} schedule;

void schedule_add_value(schedule *self, long position, int value);
void schedule_complete(schedule *self, long first_slot);

/* A complete one. */
schedule schedule_of(const model *of, const assignments *outputs, purpose goal, long first_slot);
void schedule_clear(schedule *self);

long schedule_slot(const schedule *self, int v);
loop_style schedule_style(const schedule *self, int piece);

/* The nodes that a piece computes directly in a scope, in order. */
const scheduled_node *schedule_block(size_t *count, const schedule *self, int piece, int scope);

#endif
