!> The one real kind, and the constants that every routine shares.
module constants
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
  integer, parameter, public :: block_size = 64  !! elements per call of a vector kernel
  integer, parameter, public :: lanes = 32  !! as many reals as the vector registers hold

end module constants
