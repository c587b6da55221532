#ifndef ASSEMBLE_H
#define ASSEMBLE_H

#include "tableau/read/draft.h"

/* Finds the shape from the labels, and gives the tableau its blocks and their values. */
bool assemble_blocks(tableau *result, const draft *file);

/* The name, the claimed order, and the settings of the shape. */
bool assemble_settings(tableau *result, const draft *file);

/* The setting's block, or NULL. */
const draft_block *assemble_find_setting(const draft *file, const char *key);

#endif
