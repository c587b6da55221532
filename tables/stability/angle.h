/* The widest sector around the negative axis in which the spectral radius is at most 1. */
#ifndef ANGLE_H
#define ANGLE_H

#include "stability/probe.h"

typedef struct angle {
    answer is_right; /* A-stability */
    double degrees;  /* no more than this, if there is a witness */
    double proved;   /* no less than this; NAN if the proof is out of reach */
    bool has_witness;
    double witness[2]; /* a z that is surely unstable */
} angle;

angle angle_find(const characteristic *p);

#endif
