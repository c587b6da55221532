/* Which of a model's nodes some assignments need, in which C function each is computed, and which
 * must be kept in the work array. */
#ifndef SCHEDULE_H
#define SCHEDULE_H

#include "model/model.h"

enum { NO_SLOT = -1 };

typedef enum purpose {
    FOR_PARAMETERS, /* values, in one function, with the parameters' defaults */
    FOR_ONE_PIECE,  /* values, in one function with no work array */
    FOR_VALUES,
    FOR_TAYLOR /* also keeps what the recurrences read again */
} purpose;

typedef struct scheduled {
    bool is_live;
    int piece;
    long slot;         /* its first place in a row of the work array, or NO_SLOT */
    int next_in_scope; /* the live nodes of a scope form a list, in order */
} scheduled;

typedef struct schedule {
    const model *of;
    const assignments *outputs;
    purpose goal;
    scheduled *nodes;
    int *first_in_scope;
    int *output_pieces;
    int pieces;
    double end_slot;
} schedule;

/* For FOR_TAYLOR this adds the functions' slopes to the graph. Slots begin at `first_slot`. */
void schedule_init(schedule *self, model *of, const assignments *outputs, purpose goal,
                   long first_slot);
void schedule_clear(schedule *self);

#endif
