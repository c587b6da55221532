/* One entrant's runs of one case, from loose to tight. */
#ifndef LADDER_H
#define LADDER_H

#include "contest.h"

enum { MOST_RUNGS = 64, ROUNDS = 5 };

typedef struct rung {
    setting with;
    double error, seconds[ROUNDS], median;
} rung;

typedef struct ladder {
    const entrant *who;
    rung rungs[MOST_RUNGS];
    int count;
} ladder;

/* Finds the errors, and keeps the settings that no looser one matches. */
void ladder_climb(ladder *self, const contest_case *task);

/* In rounds, each of which runs every ladder. */
void ladders_time(ladder *ladders, int count, const contest_case *task);

/* The fastest run with at most this error; NULL if there is none. */
const rung *ladder_reach(const ladder *self, double error);

#endif
