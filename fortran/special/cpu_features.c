/* Fortran has no way to ask the processor what it can do. */
#include <stdbool.h>

bool pyscatter_cpu_has_avx2(void);

bool pyscatter_cpu_has_avx2(void)
{
#if defined(__x86_64__)
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
    return false;
#endif
}
