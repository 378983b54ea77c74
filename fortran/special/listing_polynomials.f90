!> The coefficients that FRNELS and HANKEL use in Tsai and Rudduck (1968), lowest power first.
module listing_polynomials
  use constants, only: dp
  implicit none (type, external)
  private

  ! Boersma (1960): a and b in powers of x**2/4 below x = 2, c and d in powers of 4/x**2 from there.
  real(dp), parameter, public :: fresnel_a(*) = [ &
    1.595769140_dp, -0.000001702_dp, -6.808568854_dp, -0.000576361_dp, &
    6.920691902_dp, -0.016898657_dp, -3.050485660_dp, -0.075752419_dp, &
    0.850663781_dp, -0.025639041_dp, -0.150230960_dp, 0.034404779_dp]
  real(dp), parameter, public :: fresnel_b(*) = [ &
    -0.000000033_dp, 4.255387524_dp, -0.000092810_dp, -7.780020400_dp, &
    -0.009520895_dp, 5.075161298_dp, -0.138341947_dp, -1.363729124_dp, &
    -0.403349276_dp, 0.702222016_dp, -0.216195929_dp, 0.019547031_dp]
  real(dp), parameter, public :: fresnel_c(*) = [ &
    0.0_dp, -0.024933975_dp, 0.000003936_dp, 0.005770956_dp, &
    0.000689892_dp, -0.009497136_dp, 0.011948809_dp, -0.006748873_dp, &
    0.000246420_dp, 0.002102967_dp, -0.001217930_dp, 0.000233939_dp]
  real(dp), parameter, public :: fresnel_d(*) = [ &
    0.199471140_dp, 0.000000023_dp, -0.009351341_dp, 0.000023006_dp, &
    0.004851466_dp, 0.001903218_dp, -0.017122914_dp, 0.029064067_dp, &
    -0.027928955_dp, 0.016497308_dp, -0.005598515_dp, 0.000838386_dp]

  ! Abramowitz and Stegun 9.4.4 and 9.4.5, in powers of (x/3)**2 up to x = 3.
  real(dp), parameter, public :: bessel_j1_series(*) = [ &
    0.5_dp, -0.56249985_dp, 0.21093573_dp, -0.03954289_dp, &
    0.00443319_dp, -0.00031761_dp, 0.00001109_dp]
  real(dp), parameter, public :: bessel_y1_series(*) = [ &
    -0.6366198_dp, 0.2212091_dp, 2.1682709_dp, -1.3164827_dp, &
    0.3123951_dp, -0.0400976_dp, 0.0027873_dp]

  ! Abramowitz and Stegun 9.4.6, in powers of 3/x above x = 3.
  real(dp), parameter, public :: bessel_modulus(*) = [ &
    0.79788456_dp, 0.00000156_dp, 0.01659667_dp, 0.00017105_dp, &
    -0.00249511_dp, 0.00113653_dp, -0.00020033_dp]
  real(dp), parameter, public :: bessel_phase(*) = [ &
    -2.3561945_dp, 0.12499612_dp, 0.0000565_dp, -0.00637879_dp, &
    0.00074348_dp, 0.00079824_dp, -0.00029166_dp]

end module listing_polynomials
