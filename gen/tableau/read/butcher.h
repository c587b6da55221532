/* Rows in Butcher's layout: c beside A, and the weights below. */
#ifndef BUTCHER_H
#define BUTCHER_H

#include "tableau/read/draft.h"

typedef struct butcher {
    draft_block rows; /* the first cell of each is what stands left of the bar */
    size_t stages;    /* the rows above the rule; 0 while there is none */
    bool is_placed;   /* a row's cells are in their columns, however few they are */
} butcher;

void butcher_add_rule(butcher *self);

/* Adds the blocks c, A, b and bhat to the draft, and leaves the layout empty. */
bool butcher_finish(butcher *self, draft *file);

#endif
