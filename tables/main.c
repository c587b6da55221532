#include "commands.h"

#include "blas/threads.h"

int main(int argc, char **argv)
{
    static const command *const commands[] = {&show_command, &check_command, &stability_command,
                                              &design_command, NULL};
    blas_limit_threads();
    return command_main("imextab", "imextab prints and checks coefficient tables.", commands, argc,
                        argv);
}
