!> CALL FRNELS (C, S, XS)
!>
!> The Fresnel integrals of Tsai and Rudduck (1968), by the polynomials of Boersma (1960):
!>
!>     C + jS = sqrt(2/pi) times the integral of exp(j t**2) from 0 to XS, or 0 if XS <= 0.
!>
!> The names are the listing's. Its arrays A, B, CC and D are a_series to d_series.
module pyscatter_frnels
  use pyscatter_constants, only: dp
  use pyscatter_elementary, only: horner, sine_and_cosine
  implicit none (type, external)
  private
  public :: frnels

  ! A and B are in powers of X/4, for X < 4. CC and D are in powers of 4/X, from there on.
  real(dp), parameter :: a_series(*) = [ &
    1.595769140_dp, -0.000001702_dp, -6.808568854_dp, -0.000576361_dp, &
    6.920691902_dp, -0.016898657_dp, -3.050485660_dp, -0.075752419_dp, &
    0.850663781_dp, -0.025639041_dp, -0.150230960_dp, 0.034404779_dp]
  real(dp), parameter :: b_series(*) = [ &
    -0.000000033_dp, 4.255387524_dp, -0.000092810_dp, -7.780020400_dp, &
    -0.009520895_dp, 5.075161298_dp, -0.138341947_dp, -1.363729124_dp, &
    -0.403349276_dp, 0.702222016_dp, -0.216195929_dp, 0.019547031_dp]
  real(dp), parameter :: c_series(*) = [ &
    0.0_dp, -0.024933975_dp, 0.000003936_dp, 0.005770956_dp, &
    0.000689892_dp, -0.009497136_dp, 0.011948809_dp, -0.006748873_dp, &
    0.000246420_dp, 0.002102967_dp, -0.001217930_dp, 0.000233939_dp]
  real(dp), parameter :: d_series(*) = [ &
    0.199471140_dp, 0.000000023_dp, -0.009351341_dp, 0.000023006_dp, &
    0.004851466_dp, 0.001903218_dp, -0.017122914_dp, 0.029064067_dp, &
    -0.027928955_dp, 0.016497308_dp, -0.005598515_dp, 0.000838386_dp]

contains

  elemental subroutine frnels(c, s, xs)
    real(dp), intent(out) :: c, s
    real(dp), intent(in) :: xs
    real(dp), parameter :: largest = 1e100_dp  ! keeps X from overflowing
    real(dp) :: x, y, sqrt_y, fr, fi, sine, cosine

    if (xs <= 0) then
      c = 0
      s = 0
      return
    end if
    x = min(xs, largest)**2
    call sine_and_cosine(x, sine, cosine)
    if (x < 4) then
      sqrt_y = xs/2
      y = sqrt_y**2
      fr = horner(a_series, y)
      fi = horner(b_series, y)
      c = (fr*cosine + fi*sine)*sqrt_y
      s = (fr*sine - fi*cosine)*sqrt_y
    else
      sqrt_y = 2/xs
      y = sqrt_y**2
      fr = horner(c_series, y)
      fi = horner(d_series, y)
      c = 0.5_dp + (fr*cosine + fi*sine)*sqrt_y
      s = 0.5_dp + (fr*sine - fi*cosine)*sqrt_y
    end if
  end subroutine frnels

end module pyscatter_frnels
