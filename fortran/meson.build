join_sources = [python, files('join_sources.py')]

subdir('port')
subdir('programs')
foreach name : ['dielrhp', 'flap-backscatter', 'flap-bounce']
  executable(
    name,
    'programs' / name.underscorify() + '.f90',
    link_with: [card_readers, printout, whole_port],
    link_args: get_option('static_programs') ? ['-static'] : [],
    link_language: 'fortran',
    install: true,
  )
endforeach

# One object for each old routine, so that a program may bring its own version of any of them.
old_routines = [
  'library/csqrc.f90',
  'library/ffct.f90',
  'library/fi.f90',
  'library/fi1.f90',
  'library/fip.f90',
  'library/fnctn.f90',
  'library/frnels.f90',
  'library/hankel.f90',
  'library/kplusm.f90',
  'library/old_calls.f90',
  'library/vb.f90',
  'library/zintg.f90',
]
# For Python, the archives lie beside the extension, here and when installed; link-flags looks there.
destination = for_python ? {'install_dir': package_dir, 'install_tag': 'python-runtime'} : {}
foreach name, flags : {'pyscatter': [], 'pyscatter_double': ['-fdefault-real-8']}
  static_library(
    name,
    old_routines,
    fortran_args: flags,
    link_whole: whole_port,
    pic: true,
    install: true,
    kwargs: destination,
  )
endforeach

# A module file serves only the compiler that wrote it, so the Python package carries none.
if not for_python
  # In a folder of its own, because pkg-config drops -I/usr/include, which gfortran needs.
  custom_target(
    output: 'pyscatter.mod',
    command: [
      python, '-c', 'import shutil, sys; shutil.copy(*sys.argv[1:])',
      port.full_path() + '.p' / 'pyscatter.mod', '@OUTPUT@',
    ],
    depends: port,
    install: true,
    install_dir: get_option('includedir') / 'pyscatter',
  )
  import('pkgconfig').generate(
    name: 'pyscatter',
    description: 'Routines of old two-dimensional scattering programs, in modern Fortran',
    subdirs: 'pyscatter',
    libraries: ['-L${libdir}', '-lpyscatter'],
  )
  subdir_done()
endif

subdir('simd')

extras = static_library(
  'extras',
  'extras/layered/absorbing_chains.f90',
  'extras/layered/arrowhead_modes.f90',
  'extras/layered/pencils.f90',
  'extras/rounding/backscatter_rounding.f90',
  'extras/rounding/dielrhp_rounding.f90',
  'extras/strip/cosine_series.f90',
  'extras/strip/legendre_strip.f90',
  fortran_args: both_branches,
  link_with: [simd, whole_port],
  pic: true,
)

bindings = ['bindings/api.f90', 'bindings/functions.f90', 'bindings/rounding.f90']

numpy = run_command(
  python, '-c',
  '''import numpy, numpy.f2py
for line in numpy.__version__, numpy.get_include(), numpy.f2py.get_include():
    print(line)''',
  check: true,
).stdout().splitlines()
numpy_version = numpy[0]
numpy_headers = numpy[1]
f2py_sources = numpy[2]

# The Fortran keeps no state, so a free-threaded Python need not turn its GIL back on.
free_threading = numpy_version.version_compare('>=2.1') ? ['--freethreading-compatible'] : []

# Without the map, f2py takes the kind dp for single precision and returns garbage.
wrappers = custom_target(
  'wrappers',
  input: bindings + ['bindings/kinds.f2cmap'],
  output: ['_coremodule.c', '_core-f2pywrappers2.f90'],
  command: [
    python, '-m', 'numpy.f2py', '@INPUT0@', '@INPUT1@', '@INPUT2@', '-m', '_core',
    '--lower', '--quiet', '--f2cmap', '@INPUT3@', '--build-dir', '@OUTDIR@', free_threading,
  ],
)

python.extension_module(
  '_core',
  bindings + ['bindings/panel_numbers.f90', wrappers, f2py_sources / 'fortranobject.c'],
  # Not include_directories, which refuses the full path of an environment inside the clone.
  c_args: ['-I' + numpy_headers, '-I' + f2py_sources],
  link_with: [extras, printout, simd, whole_port],
  link_language: 'fortran',
  install: true,
  subdir: 'pyscatter',
)
