/* A model that is read goes on to everything before m4. */
#include "emit/model_shape.h"
#include "fuzz/fuzz.h"

enum { QUICK_SIZE = 3000, TAYLOR_DEPTH = 4 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    model equations = {.text.file.path = "model"};
    definitions given = {.reals = PRECISION_DOUBLE};
    marks statements = {0};
    failure why = {0};
    if (fuzz_decode(&equations.text.file.contents, data, size) &&
        !(model_build(&equations, &why) &&
          (equations.size > QUICK_SIZE ||
           define_model(&given, &statements, &equations, TAYLOR_DEPTH, true, &why))))
        fuzz_require_cause(&why);
    marks_clear(&statements);
    text_clear(&given.m4);
    model_clear(&equations);
    return 0;
}
