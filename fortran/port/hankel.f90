!> CALL HANKEL (BESL, YNEU, X)
!>
!> The Bessel functions J1 and Y1 of Tsai and Rudduck (1968), by the polynomials 9.4.4 to 9.4.6 of
!> Abramowitz and Stegun. The listing's third range, above X = 200, is faulty and is left out.
!>
!>     listing                     here
!>     BESL = B1, YNEU = Y1        j1, y1
!>     R1, R2; F/SW, T             r1, r2; modulus, phase
!>     from label 60               hankel_above_3
module pyscatter_hankel
  use pyscatter_constants, only: dp, pi
  use pyscatter_elementary, only: horner, sine_and_cosine
  implicit none (type, external)
  private
  public :: hankel, hankel_above_3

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

  elemental subroutine hankel(j1, y1, x)
    real(dp), intent(out) :: j1, y1
    real(dp), intent(in) :: x  !! positive
    real(dp) :: r2

    if (x > 3) then
      call hankel_above_3(j1, y1, x)
    else
      r2 = x**2*(1.0_dp/9)
      j1 = x*horner(bessel_j1_series, r2)
      y1 = horner(bessel_y1_series, r2)/x + 2/pi*log(max(x/2, tiny(x)))*j1
    end if
  end subroutine hankel

  elemental subroutine hankel_above_3(j1, y1, x)
    real(dp), intent(out) :: j1, y1
    real(dp), intent(in) :: x
    real(dp) :: r1, modulus, phase, sine, cosine

    r1 = 3/x
    modulus = horner(bessel_modulus, r1)*sqrt(r1*(1.0_dp/3))
    phase = x + horner(bessel_phase, r1)
    call sine_and_cosine(phase, sine, cosine)
    j1 = modulus*cosine
    y1 = modulus*sine
  end subroutine hankel_above_3

end module pyscatter_hankel
