project(
  'pyscatter',
  'c', 'fortran',
  meson_version: '>=1.4',
  default_options: ['buildtype=release', 'fortran_std=f2018'],
)

python = import('python').find_installation(pure: false)

# -frecursive keeps large local arrays out of static memory, which threads would share.
# -fno-trapping-math lets a loop evaluate both ranges of an approximation; it changes no value.
add_project_arguments(
  meson.get_compiler('fortran').get_supported_arguments('-frecursive', '-fno-trapping-math'),
  language: 'fortran',
)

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
