/* Rejects, before any work, a method, problem and options that cannot run together. */
#ifndef IMEX_VALIDATE_H
#define IMEX_VALIDATE_H

#include "worker.h"

/* The worker only receives the message. */
imex_status imex_validate(imex_worker *worker, const imex_method *method,
                          const imex_problem *problem, const imex_options *options);

#endif
