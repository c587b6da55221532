#ifndef PROCESSOR_H
#define PROCESSOR_H

#include "support/text.h"

/* Adds what is equal on two machines only if code that is tuned to one runs on the other. */
void processor_identify(text *identity);

#endif
