/* Fortran has no way to ask the processor what it can do. */
int pyscatter_best_build(void);

/* 0 is the portable build, 1 AVX2 and 2 AVX-512, as in kernel_choice.f90. */
int pyscatter_best_build(void)
{
#if defined(HAS_AVX_KERNELS)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") ? 2 : 1;
    }
#endif
    return 0;
}
