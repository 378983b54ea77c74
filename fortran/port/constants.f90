!> The one real kind, and the constants that every routine shares.
module pyscatter_constants
  use, intrinsic :: iso_fortran_env, only: real64, int8, int64
  implicit none (type, external)
  private
  public :: int8, int64  ! for the bindings: f2py cannot parse an intrinsic USE

  integer, parameter, public :: dp = real64
  real(dp), parameter, public :: pi = 4*atan(1.0_dp)
  real(dp), parameter, public :: degree = pi/180  !! one degree in radians
  real(dp), parameter, public :: wavenumber = 2*pi  !! lengths are in wavelengths
  complex(dp), parameter, public :: j = (0.0_dp, 1.0_dp)  !! the time factor is exp(+jwt)
  complex(dp), parameter, public :: eighth_turn = (1 + j)/sqrt(2.0_dp)  !! exp(j pi/4)

  ! As bits, since gfortran saves the processor's state in a procedure that uses the IEEE modules.
  integer(int64), parameter :: infinite_bits = int(z"7FF0000000000000", int64)
  integer(int64), parameter :: nan_bits = int(z"7FF8000000000000", int64)
  complex(dp), parameter, public :: infinity = transfer([infinite_bits, 0_int64], j)
  complex(dp), parameter, public :: complex_nan = transfer([nan_bits, nan_bits], j)
  real(dp), parameter, public :: not_a_number = transfer(nan_bits, pi)

end module pyscatter_constants
