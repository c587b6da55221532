/* A tableau file taken apart into labelled rows of cells, before any of it has a meaning. */
#ifndef DRAFT_H
#define DRAFT_H

#include "tableau/read/label.h"

enum { MOST_DRAFT_BLOCKS = 1000 };

typedef struct draft_cell {
    char *text;      /* empty for a blank */
    int first, last; /* its columns of characters, where those tell which entry it is */
} draft_cell;

typedef struct draft_row {
    draft_cell *cells;
    size_t count;
    long line;
} draft_row;

typedef struct draft_block {
    char *label; /* as written */
    long line;
    tableau_part section; /* that the heading above it names */
    draft_row *rows;
    size_t count;
    bool is_named; /* by an entry, as a constant */
} draft_block;

typedef struct draft {
    const char *path;
    failure *why;
    text title;
    tableau_part section;
    draft_block **blocks;
    size_t count;
} draft;

draft_block *draft_add_block(draft *self, const char *label, long line);

/* The block takes over the row's cells, and leaves it empty. */
void draft_add_row(draft_block *self, draft_row *row);

/* Trims the text. */
draft_cell *draft_add_cell(draft_row *row, const char *start, size_t length);

/* Drops the first `count` cells. */
void draft_row_shorten(draft_row *row, size_t count);

/* Up to the last cell that is not blank. */
size_t draft_row_length(const draft_row *row);

/* The block's only cell, or NULL if it has more or none. */
const char *draft_block_scalar(const draft_block *self);

/* The first block of one cell with exactly this name, or NULL. */
draft_block *draft_constant(const draft *self, const char *name, size_t length);

/* Puts each cell in brackets between the two texts. */
void draft_scale(const draft_block *block, const char *before, int before_length, const char *after,
                 int after_length);

/* Notes a line of prose: the first is the title, and any may name the part that follows. */
void draft_heading(draft *self, const char *words, size_t length);

PRINTF_LIKE(3) bool draft_fail(const draft *self, long line, const char *format, ...);

void draft_row_clear(draft_row *row);
void draft_block_clear(draft_block *self);
void draft_clear(draft *self);

/* The three kinds of file. The first two may overwrite `contents`. */
bool draft_read_lines(draft *self, char *contents);
bool draft_read_latex(draft *self, char *contents);
bool draft_read_json(draft *self, const char *contents);

#endif
