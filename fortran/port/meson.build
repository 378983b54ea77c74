# These files are compiled as one only for speed, so that their calls of each other are inlined.
inlined_sources = files('elementary.f90', 'frnels.f90', 'hankel.f90', 'vb.f90', 'ffct.f90')

tuning = fortran.get_supported_arguments(
  # Otherwise nothing is inlined in position-independent code.
  '-fno-semantic-interposition',
  # Otherwise the loop over VB can stay scalar, and take four times as long.
  '-finline-limit=2000',
  '--param=inline-unit-growth=400',
  # Interleave independent polynomials, each of which waits on itself. VB gains a third.
  '-fschedule-insns',
  '-fsched-pressure',
)

tables = static_library('tables', 'constants.f90', 'series_tables.f90', pic: true)

inlined = static_library(
  'inlined',
  configure_file(
    input: inlined_sources,
    output: 'inlined.f90',
    command: [join_sources, 'pyscatter', '@INPUT@'],
    capture: true,
  ),
  fortran_args: tuning,
  link_with: tables,
  pic: true,
)

port = static_library(
  'port',
  'kplusm.f90',
  'phasors.f90',
  'psipi.f90',
  'pyscatter.f90',
  'flap/backscatter.f90',
  'flap/bounces.f90',
  'flap/edge_diffraction.f90',
  'flap/surface_integral.f90',
  'dielrhp/ray_directions.f90',
  'dielrhp/ray_mechanisms.f90',
  'dielrhp/ray_pattern.f90',
  'dielrhp/sheet_pair.f90',
  'dielrhp/transition_integrals.f90',
  # Unrolled, the recursion of the bounces takes a third less time.
  fortran_args: fortran.get_supported_arguments('-fno-semantic-interposition', '-funroll-loops'),
  link_with: [inlined, tables],
  pic: true,
)
whole_port = [port, inlined, tables]
