#ifndef TIMING_H
#define TIMING_H

#include <stddef.h>

double seconds_now(void);

/* Sorts the values. */
double median(double *values, size_t count);

#endif
