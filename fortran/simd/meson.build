# The same sources, built for each instruction set; kernel_choice.f90 chooses at run time.
kernel_sources = [
  '../port/ffct.f90',
  '../port/frnels.f90',
  '../port/hankel.f90',
  '../port/vb.f90',
  '../port/flap/echoes.f90',
  'matrices.f90',
  'one_build.f90',
  'sines.f90',
]
included = ['blend.inc', 'horner.inc', 'nearest_whole.inc', 'polynomial.inc']
fused = ['-mfma', '-ffp-contract=fast']
builds = {
  'portable': [],
  'avx2': has_avx_kernels ? ['-mavx2', fused] : [],
  'avx512': has_avx_kernels ? ['-mavx512f', '-mavx512dq', fused] : [],
}

kernels = []
foreach build, flags : builds
  copies = []
  foreach source : kernel_sources
    copies += configure_file(
      input: ['copy_for_build.py', source, included],
      output: build + '_' + source.split('/')[-1],
      command: [python, '@INPUT0@', build, '@INPUT1@'],
      capture: true,
    )
  endforeach
  kernels += static_library(
    build + '_kernels',
    copies,
    fortran_args: flags,
    link_with: tables,
    pic: true,
  )
endforeach
