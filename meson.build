project(
  'pyscatter',
  'c', 'fortran',
  version: '0.1.0',
  meson_version: '>=1.4',
  default_options: ['buildtype=release'],
)

python = import('python').find_installation(pure: false)
for_python = get_option('python')
package_dir = python.get_install_dir() / 'pyscatter'
fortran = meson.get_compiler('fortran')

# -frecursive keeps large local arrays out of static memory, which threads would share.
# -ffp-contract=off keeps aarch64 from fusing products with sums, so that it rounds as x86-64 does.
add_project_arguments(
  fortran.get_supported_arguments('-std=f2018', '-frecursive', '-ffp-contract=off'),
  language: 'fortran',
)

subdir('fortran')
if not for_python
  subdir_done()
endif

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
install_subdir('legacy_inputs', install_dir: package_dir, install_tag: 'python-runtime')
