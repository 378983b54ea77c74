!> CALL HANKEL (BESL, YNEU, X)
!>
!> The Bessel functions J1 and Y1 of Tsai and Rudduck (1968), by the polynomials 9.4.4 to 9.4.6 of
!> Abramowitz and Stegun. The listing's third range, above X = 200, is faulty and is left out.
!>
!>     listing                     here
!>     BESL, YNEU                  j1, y1
!>     R2, B1, Y1 up to X = 3      t, small_j1, small_y1
!>     R1, F/SW above X = 3        t, modulus
!>     COS(T), SIN(T)              cosine, sine
module hankel_simd
  use constants, only: dp, pi, block_size, lanes
  use sines_simd, only: sine_and_cosine
  implicit none (type, external)
  private
  public :: hankel_block

  ! Abramowitz and Stegun 9.4.4 and 9.4.5, in powers of (x/3)**2 up to x = 3.
  real(dp), parameter :: bessel_j1_series(*) = [ &
    0.5_dp, -0.56249985_dp, 0.21093573_dp, -0.03954289_dp, &
    0.00443319_dp, -0.00031761_dp, 0.00001109_dp]
  real(dp), parameter :: bessel_y1_series(*) = [ &
    -0.6366198_dp, 0.2212091_dp, 2.1682709_dp, -1.3164827_dp, &
    0.3123951_dp, -0.0400976_dp, 0.0027873_dp]

  ! Abramowitz and Stegun 9.4.6, in powers of 3/x above x = 3.
  real(dp), parameter :: bessel_modulus(*) = [ &
    0.79788456_dp, 0.00000156_dp, 0.01659667_dp, 0.00017105_dp, &
    -0.00249511_dp, 0.00113653_dp, -0.00020033_dp]
  real(dp), parameter :: bessel_phase(*) = [ &
    -2.3561945_dp, 0.12499612_dp, 0.0000565_dp, -0.00637879_dp, &
    0.00074348_dp, 0.00079824_dp, -0.00029166_dp]

contains

  pure subroutine hankel_block(x, j1, y1)
    real(dp), intent(in) :: x(block_size)  !! positive
    real(dp), intent(out) :: j1(block_size), y1(block_size)
    real(dp), parameter :: first_large = nearest(3.0_dp, 1.0_dp)
    real(dp), dimension(block_size) :: inverse, t, modulus, sine, cosine, small_j1, small_y1

    ! Both ranges are computed for the whole block, with t held at 1 outside each one's own.
    inverse = 1/x
    t = min(3*inverse, 1.0_dp)
    call sine_and_cosine(x + polynomial(bessel_phase, t), sine, cosine)
    modulus = polynomial(bessel_modulus, t)*sqrt(inverse)
    j1 = modulus*cosine
    y1 = modulus*sine
    if (all(x >= first_large)) return

    t = min(x**2*(1.0_dp/9), 1.0_dp)
    small_j1 = x*polynomial(bessel_j1_series, t)
    small_y1 = polynomial(bessel_y1_series, t)*inverse + 2/pi*log(max(x/2, tiny(x)))*small_j1
    j1 = blend(small_j1, j1, x, first_large)
    y1 = blend(small_y1, y1, x, first_large)
  end subroutine hankel_block

  include "blend.inc"
  include "polynomial.inc"

end module hankel_simd
