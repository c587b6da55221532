#ifndef IMEX_NEWTON_H
#define IMEX_NEWTON_H

#include "worker.h"

size_t imex_newton_scratch_vectors(const imex_setup *setup);

#endif
