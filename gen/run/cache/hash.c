#include "run/cache/hash.h"

#include <stdint.h>

void hash_write(text *output, const char *bytes, size_t count)
{
    __extension__ typedef unsigned __int128 wide;
    wide hash = (wide)UINT64_C(0x6c62272e07bb0142) << 64 | UINT64_C(0x62b821756295c58d);
    for (size_t k = 0; k < count; k++)
        hash = (hash ^ (unsigned char)bytes[k]) * ((wide)1 << 88 | 0x13b);
    text_format(output, "%016llx%016llx", (unsigned long long)(hash >> 64),
                (unsigned long long)hash);
}
