/* Splits one line into cells. */
#ifndef CELLS_H
#define CELLS_H

#include "tableau/read/draft.h"

/* What the file as a whole says about its separators. */
typedef struct dialect {
    bool has_decimal_commas;
    bool has_tab_columns; /* so that two tabs enclose a blank cell */
} dialect;

dialect dialect_detect(const char *contents);

/* Splits [start, end) at semicolons, tabs or commas, and otherwise at the spaces between whole
 * expressions. In that case the cells know their columns, counted from `line`, and it returns
 * false. */
bool cells_split(draft_row *row, const char *line, const char *start, const char *end,
                 dialect form);

/* The column after the characters in [from, to), which begin in `column`. */
int cells_column(int column, const char *from, const char *to);

/* Turns decimal commas into points. Fails if the row has decimal points too. */
bool cells_read_commas(const draft *file, draft_row *row, dialect form);

/* True if most cells that are not blank begin as numbers do, and one at least. */
bool cells_are_numbers(const draft *file, const draft_row *row, size_t first);

#endif
