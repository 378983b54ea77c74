!> CALL FRNELS (C, S, XS)
!>
!> The Fresnel integrals of Tsai and Rudduck (1968), by the polynomials of Boersma (1960):
!>
!>     C + jS = sqrt(2/pi) times the integral of exp(j t**2) from 0 to XS, or 0 if XS <= 0.
!>
!>     listing                     here
!>     XS                          x
!>     A, B, CC, D                 fresnel_a, fresnel_b, fresnel_c, fresnel_d
!>     Y, SQRT(Y)                  y, root
!>     FR SQRT(Y), FI SQRT(Y)      even, odd
module frnels_simd
  use constants, only: dp, block_size
  use sines_simd, only: sine_and_cosine
  implicit none (type, external)
  private
  public :: fresnel_block

  ! Boersma (1960): a and b in powers of x**2/4 below x = 2, c and d in powers of 4/x**2 from there.
  real(dp), parameter :: fresnel_a(*) = [ &
    1.595769140_dp, -0.000001702_dp, -6.808568854_dp, -0.000576361_dp, &
    6.920691902_dp, -0.016898657_dp, -3.050485660_dp, -0.075752419_dp, &
    0.850663781_dp, -0.025639041_dp, -0.150230960_dp, 0.034404779_dp]
  real(dp), parameter :: fresnel_b(*) = [ &
    -0.000000033_dp, 4.255387524_dp, -0.000092810_dp, -7.780020400_dp, &
    -0.009520895_dp, 5.075161298_dp, -0.138341947_dp, -1.363729124_dp, &
    -0.403349276_dp, 0.702222016_dp, -0.216195929_dp, 0.019547031_dp]
  real(dp), parameter :: fresnel_c(*) = [ &
    0.0_dp, -0.024933975_dp, 0.000003936_dp, 0.005770956_dp, &
    0.000689892_dp, -0.009497136_dp, 0.011948809_dp, -0.006748873_dp, &
    0.000246420_dp, 0.002102967_dp, -0.001217930_dp, 0.000233939_dp]
  real(dp), parameter :: fresnel_d(*) = [ &
    0.199471140_dp, 0.000000023_dp, -0.009351341_dp, 0.000023006_dp, &
    0.004851466_dp, 0.001903218_dp, -0.017122914_dp, 0.029064067_dp, &
    -0.027928955_dp, 0.016497308_dp, -0.005598515_dp, 0.000838386_dp]

contains

  pure subroutine fresnel_block(x, c, s)
    real(dp), intent(in) :: x(block_size)
    real(dp), intent(out) :: c(block_size), s(block_size)
    real(dp), dimension(block_size) :: sine, cosine
    real(dp) :: root, y, even, odd
    integer :: i

    call sine_and_cosine(x**2, sine, cosine)
    do i = 1, block_size
      ! Boersma's variable is x/2 below x = 2 and 2/x above, so it is the smaller of the two. For
      ! x <= 0 they are 0 and infinity: root is 0, which gives the listing's C = S = 0.
      root = max(x(i), 0.0_dp)/2
      root = min(root, 1/root)
      y = root**2
      even = root*blend(horner(fresnel_a, y), horner(fresnel_c, y), x(i), 2.0_dp)
      odd = root*blend(horner(fresnel_b, y), horner(fresnel_d, y), x(i), 2.0_dp)
      c(i) = blend(0.0_dp, 0.5_dp, x(i), 2.0_dp) + even*cosine(i) + odd*sine(i)
      s(i) = blend(0.0_dp, 0.5_dp, x(i), 2.0_dp) + even*sine(i) - odd*cosine(i)
    end do
  end subroutine fresnel_block

  include "blend.inc"
  include "horner.inc"

end module frnels_simd
