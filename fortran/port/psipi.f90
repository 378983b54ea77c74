!> COMPLEX FUNCTION PSIPI (Z)
!>
!> Maliuzhinets's half-plane function psi_pi, and the function M that it shares with KPLUSM.
!> Volakis names it on line 7, but its listing and all its calls are lost, so the calling sequence
!> is a guess.
!>
!> M(pi/2 + x) is a constant times psi_pi(x)**2/(1 + sqrt(2) cos(x/2)). It obeys M(pi - z) = M(z)
!> and M(z) M(-z) = 1/cos(z/2), which bring any argument into the strip 0 <= Re z <= pi/2.
module pyscatter_psipi
  use pyscatter_constants, only: dp, pi, j
  use pyscatter_series_tables, only: maliuzhinets_taylor
  implicit none (type, external)
  private
  public :: psipi, m_in_strip

  !> A complex angle with the cosine and sine of its half, so that they are computed only once.
  type, public :: complex_angle
    complex(dp) :: radians, half_cosine, half_sine
  end type complex_angle

  ! Either series reaches rounding error on its side of this value of |Im z|.
  real(dp), parameter :: series_boundary = 1.5_dp

contains

  !> M(z) = exp(exponent)/divisor for 0 <= Re z <= pi/2. In this form a ratio costs one exponential.
  pure subroutine m_in_strip(z, exponent, divisor)
    type(complex_angle), intent(in) :: z
    complex(dp), intent(out) :: exponent, divisor

    if (abs(z%radians%im) <= series_boundary) then
      exponent = taylor_series((z%radians - pi/2)**2)
      divisor = 1
    else
      exponent = exponential_series(z)
      divisor = sqrt(z%half_cosine)
    end if
  end subroutine m_in_strip

  !> ln M(pi/2 + x)
  pure complex(dp) function taylor_series(x_squared) result(total)
    complex(dp), intent(in) :: x_squared
    integer :: power

    total = maliuzhinets_taylor(size(maliuzhinets_taylor))
    do power = size(maliuzhinets_taylor) - 1, 1, -1
      total = total*x_squared + maliuzhinets_taylor(power)
    end do
  end function taylor_series

  !> ln(M(z) sqrt(cos(z/2))) far from the real axis, in odd powers of exp(+-jz).
  pure complex(dp) function exponential_series(z) result(total)
    type(complex_angle), intent(in) :: z
    integer :: power
    real(dp), parameter :: reciprocals(*) = [(1.0_dp/power, power=1, 23, 2)]
    complex(dp) :: up, small, first_sum, second_sum

    up = j*sign(1.0_dp, z%radians%im)
    small = (1/(z%half_cosine - up*z%half_sine))**2
    first_sum = 0
    second_sum = 0
    do power = size(reciprocals), 1, -1
      first_sum = first_sum*small**2 + reciprocals(power)
      second_sum = second_sum*small**2 + reciprocals(power)**2
    end do
    total = small*(z%radians*first_sum + up*second_sum)*(1/pi) - up*(pi/8)
  end function exponential_series

  !> psi_pi(z) = exp(-1/(8 pi) int_0^z (pi sin t - 2 sqrt(2) pi sin(t/2) + 2t)/cos t dt)
  elemental complex(dp) function psipi(z) result(psi)
    complex(dp), intent(in) :: z  !! radians; the work grows as |Re z|
    complex(dp) :: even, centre_squared
    integer :: steps, step

    even = merge(z, -z, z%re >= 0)
    steps = nint(even%re/pi)
    psi = half_plane_in_strip(even - steps*pi)
    if (steps == 0) return
    ! psi(x) psi(x - pi) = psi(pi/2)**2 cos(x/4 - pi/8) leads out of the strip.
    centre_squared = half_plane_in_strip(cmplx(pi/2, 0, dp))**2
    do step = steps - 1, 0, -1
      psi = centre_squared*cos((even - step*pi)/4 - pi/8)/psi
    end do
  end function psipi

  !> psi_pi(x) for |Re x| <= pi/2.
  pure complex(dp) function half_plane_in_strip(x) result(psi)
    complex(dp), intent(in) :: x
    complex(dp) :: z, exponent, divisor

    z = pi/2 - merge(x, -x, x%re >= 0)
    call m_in_strip(complex_angle(z, cos(z/2), sin(z/2)), exponent, divisor)
    psi = exp((exponent - maliuzhinets_taylor(1))/2)/sqrt(divisor) &
          *sqrt((1 + sqrt(2.0_dp)*cos(x/2))/(1 + sqrt(2.0_dp)))
  end function half_plane_in_strip

end module pyscatter_psipi
