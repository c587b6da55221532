/* The search of section 5 of Tranquilli, Ricketson, Haut and Hittinger, with NLopt in place of
 * their genetic algorithm. */
#ifndef SEARCH_H
#define SEARCH_H

#include "design/merit.h"

typedef struct search_request {
    long seed, evaluations;
    void (*report)(long evaluations, double merit); /* about twenty times */
} search_request;

/* Replaces the table by the best one found, made exact. The same request gives the same table. */
bool design_search(tableau *method, const search_request *asked, failure *why);

#endif
