/* What `--method auto` stands for. */
#ifndef METHOD_CHOICE_H
#define METHOD_CHOICE_H

#include "run/request.h"

#define AUTOMATIC_METHOD "auto"

/* It suits any model, and takes over where another automatic choice fails. */
#define GENERAL_METHOD "obreshkov7"

const char *method_choose(const run_request *wanted);

#endif
