# On Windows, GCC does not align the stack as AVX needs it (GCC bug 54412).
has_avx_kernels = (
  host_machine.cpu_family() == 'x86_64'
  and host_machine.system() not in ['windows', 'cygwin']
  and fortran.has_argument('-mavx512dq')
)

# Vector code computes both branches of an IF. This changes no value, but may raise floating-point
# exceptions, so the port itself is built without it.
both_branches = fortran.get_supported_arguments('-fno-trapping-math')

# The same sources, built for each instruction set; kernel_choice.f90 chooses at run time.
kernel_sources = inlined_sources + files('cosine_sum.f90', 'matrices.f90', 'loops.f90')
fused = ['-mfma', '-ffp-contract=fast']
builds = {
  'portable': [],
  'avx2': has_avx_kernels ? ['-mavx2', fused] : [],
  'avx512': has_avx_kernels ? ['-mavx512f', '-mavx512dq', fused] : [],
}

kernel_sets = static_library('kernel_sets', 'kernel_sets.f90', link_with: tables, pic: true)

kernels = []
foreach build, flags : builds
  kernels += static_library(
    build + '_kernels',
    configure_file(
      input: kernel_sources,
      output: build + '_kernels.f90',
      command: [join_sources, 'pyscatter_' + build, '@INPUT@'],
      capture: true,
    ),
    fortran_args: [tuning, both_branches, flags],
    link_with: [kernel_sets, tables],
    pic: true,
  )
endforeach

kernel_choice = static_library(
  'kernel_choice',
  'cpu_features.c',
  'kernel_choice.f90',
  c_args: has_avx_kernels ? ['-DHAS_AVX_KERNELS'] : [],
  link_with: kernels + kernel_sets,
  pic: true,
)
simd = [kernel_choice, kernel_sets]
