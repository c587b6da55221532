/* Spreads a loop inside one task over the pool. */
#ifndef IMEX_LOOPS_H
#define IMEX_LOOPS_H

#include "worker.h"

/* Calls the body on consecutive ranges of `grain` items. Of several failures, that of the first
 * range is reported. Only from worker 0, which works alone while a pipeline runs. */
imex_status imex_for_ranges(imex_worker *worker, size_t count, size_t grain, imex_range_body *body,
                            void *data);

/* The same with one range for each worker, for a body that gains from long ranges. */
imex_status imex_for_shares(imex_worker *worker, size_t count, imex_range_body *body, void *data);

#endif
