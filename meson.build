project(
  'pyscatter',
  'c', 'fortran',
  meson_version: '>=1.4',
  default_options: ['buildtype=release'],
)

python = import('python').find_installation(pure: false)
fortran = meson.get_compiler('fortran')

# -frecursive keeps large local arrays out of static memory, which threads would share.
# -fno-trapping-math lets a loop evaluate both ranges of an approximation; it changes no value.
# -ffp-contract=off keeps aarch64 from fusing products with sums, so that it rounds as x86-64 does.
add_project_arguments(
  fortran.get_supported_arguments(
    '-std=f2018', '-frecursive', '-fno-trapping-math', '-ffp-contract=off',
  ),
  language: 'fortran',
)

# On Windows, GCC does not align the stack as AVX needs it (GCC bug 54412).
has_avx_kernels = (
  host_machine.cpu_family() == 'x86_64'
  and host_machine.system() not in ['windows', 'cygwin']
  and fortran.has_argument('-mavx512dq')
)
if has_avx_kernels
  add_project_arguments('-DHAS_AVX_KERNELS', language: 'c')
endif

program_link_args = get_option('static_programs') ? ['-static'] : []

subdir('fortran')

# Whole folders, so that a new file cannot be left out. Meson excludes by path, not by pattern.
caches = run_command(
  python, '-c',
  '''import os, sys
for folder, _, _ in os.walk(sys.argv[1]):
    print(os.path.relpath(os.path.join(folder, "__pycache__"), sys.argv[1]))''',
  meson.current_source_dir() / 'pyscatter',
  check: true,
).stdout().splitlines()
install_subdir(
  'pyscatter',
  install_dir: python.get_install_dir(),
  exclude_directories: caches,
  install_tag: 'python-runtime',
)
install_subdir(
  'legacy_inputs',
  install_dir: python.get_install_dir() / 'pyscatter',
  install_tag: 'python-runtime',
)
