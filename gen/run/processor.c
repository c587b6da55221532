#include "run/processor.h"

#if defined __x86_64__ || defined __i386__
#include <cpuid.h>

/* The leaves that hold the model, the instruction sets and the registers that the system saves. */
void processor_identify(text *identity)
{
    static const unsigned leaves[][2] = {{1, 0}, {7, 0}, {7, 1}, {0xd, 0}, {0x80000001, 0}};
    for (size_t k = 0; k < sizeof leaves / sizeof *leaves; k++) {
        unsigned a = 0, b = 0, c = 0, d = 0;
        (void)__get_cpuid_count(leaves[k][0], leaves[k][1], &a, &b, &c, &d);
        if (leaves[k][0] == 1)
            b = 0; /* the number of the core */
        text_format(identity, "%x %x %x %x\n", a, b, c, d);
    }
}
#else
#include <sys/utsname.h>

/* No portable call lists the instruction sets, so each host stands for itself. */
void processor_identify(text *identity)
{
    struct utsname host;
    if (uname(&host) >= 0)
        text_format(identity, "%s %s\n", host.nodename, host.machine);
}
#endif
