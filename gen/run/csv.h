/* Both write to standard output, as they go. */
#ifndef CSV_H
#define CSV_H

#include "model/model.h"

void csv_write_header(const model *equations);

/* In the fewest digits from 15 on that read back as the same doubles. */
void csv_write_row(double t, const double *y, size_t n);

#endif
