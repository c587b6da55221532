/* What `run --plot` draws: the states against time, or an array's profile at the first and last
 * time. Its memory does not grow with the number of steps. */
#ifndef PICTURE_H
#define PICTURE_H

#include "model/model.h"
#include "support/chart.h"

typedef struct picture {
    const model *of;
    chart drawing;
    bool shows_profiles;
    long stride, skipped; /* only every stride-th step is kept */
} picture;

void picture_init(picture *self, const model *of, const char *method_name);
void picture_note(picture *self, double t, const double *y, bool is_end);
bool picture_save(const picture *self, const char *path, failure *why);

#endif
