#include "cli/commands.h"

#include "blas/threads.h"

int main(int argc, char **argv)
{
    static const command *const commands[] = {&list_command, &emit_command, &run_command, NULL};
    blas_limit_threads();
    return command_main("imexgen",
                        "imexgen derives IMEX time integrators exactly and emits C kernels.",
                        commands, argc, argv);
}
