# The same sources, built for each instruction set; kernel_choice.f90 chooses at run time.
fused = ['-mfma', '-ffp-contract=fast']
builds = {
  'portable': [],
  'avx2': has_avx_kernels ? ['-mavx2', fused] : [],
  'avx512': has_avx_kernels ? ['-mavx512f', '-mavx512dq', fused] : [],
}
# Meson orders the build by the module names that it sees in the sources, so write them in.
rename_modules = '''import re, sys
source, build = sys.argv[1:]
print(re.sub("(?=(block|matrix)_kernels)", build + "_", open(source).read()), end="")'''
kernels = []
foreach build, flags : builds
  sources = []
  foreach name : ['block', 'matrix']
    file = name + '_kernels.f90'
    sources += configure_file(
      input: file,
      output: build + '_' + file,
      command: [python, '-c', rename_modules, '@INPUT@', build],
      capture: true,
    )
  endforeach
  kernels += static_library(
    build + '_kernels',
    sources,
    fortran_args: flags,
    link_with: tables,
    pic: true,
  )
endforeach
