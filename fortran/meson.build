tables = static_library(
  'tables',
  'port/constants.f90',
  'port/series_tables.f90',
  'simd/kernel_sets.f90',
  pic: true,
)

subdir('simd')

port = static_library(
  'port',
  'port/kplusm.f90',
  'port/phasors.f90',
  'port/psipi.f90',
  'port/flap/backscatter.f90',
  'port/flap/bounces.f90',
  'port/flap/edge_diffraction.f90',
  'port/flap/surface_integral.f90',
  'port/dielrhp/ray_directions.f90',
  'port/dielrhp/ray_mechanisms.f90',
  'port/dielrhp/ray_pattern.f90',
  'port/dielrhp/sheet_pair.f90',
  'port/dielrhp/transition_integrals.f90',
  'simd/array_functions.f90',
  'simd/cpu_features.c',
  'simd/kernel_choice.f90',
  link_with: kernels + tables,
  pic: true,
)

# One object for each old routine, so that a program may bring its own version of any of them.
# The archives lie beside the extension, both here and when installed; link-flags looks there.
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
foreach name, flags : {'pyscatter': [], 'pyscatter_double': ['-fdefault-real-8']}
  static_library(
    name,
    old_routines,
    fortran_args: flags,
    link_whole: [port, tables] + kernels,
    pic: true,
    install: true,
    install_dir: python.get_install_dir() / 'pyscatter',
    install_tag: 'python-runtime',
  )
endforeach

extras = static_library(
  'extras',
  'extras/layered/absorbing_chains.f90',
  'extras/layered/arrowhead_modes.f90',
  'extras/layered/pencils.f90',
  'extras/rounding/backscatter_rounding.f90',
  'extras/rounding/dielrhp_rounding.f90',
  'extras/strip/cosine_series.f90',
  'extras/strip/legendre_strip.f90',
  link_with: [port, tables],
  pic: true,
)

subdir('programs')
foreach name : ['dielrhp', 'flap-backscatter', 'flap-bounce']
  executable(
    name,
    'programs' / name.underscorify() + '.f90',
    link_with: [card_readers, printout, port, tables],
    link_args: program_link_args,
    link_language: 'fortran',
    install: true,
  )
endforeach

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
  bindings + [wrappers, f2py_sources / 'fortranobject.c'],
  # Not include_directories, which refuses the full path of an environment inside the clone.
  c_args: ['-I' + numpy_headers, '-I' + f2py_sources],
  link_with: [extras, printout, port, tables],
  link_language: 'fortran',
  install: true,
  subdir: 'pyscatter',
)
