/* An array as MATLAB, Python, Julia or C write it. */
#ifndef BRACKETS_H
#define BRACKETS_H

#include "tableau/read/draft.h"

/* Reads what follows `label =`, such as `np.array([[0, 0], [1, 0]])` or `[1 2 2 1]/6;`, and moves
 * the cursor and the line past it. */
bool brackets_read(draft *file, draft_block *block, char **cursor, long *line);

/* True if such an array opens on this line. */
bool brackets_open_at(const char *value);

#endif
