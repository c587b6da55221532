#include "cli/commands.h"

int main(int argc, char **argv)
{
    static const command *const commands[] = {&list_command, &emit_command, &run_command, NULL};
    return command_main("imexgen",
                        "imexgen derives IMEX time integrators exactly and emits C kernels.",
                        commands, argc, argv);
}
