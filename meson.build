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

# Whole folders, so that a new file cannot be left out.
caches = ['__pycache__']
foreach package : [
  'cli', 'figures', 'flap', 'groove', 'sheets', 'strip',
  'legacy', 'legacy/checking', 'legacy/programs', 'legacy/reading',
]
  caches += package / '__pycache__'
endforeach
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
