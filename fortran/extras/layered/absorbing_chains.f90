!> The choice of the elements that stand for a half space in the layered solver.
module pyscatter_absorbing_chains
  use pyscatter_constants, only: dp, pi
  implicit none (type, external)
  private
  public :: aim_elements

  real(dp), parameter :: steepest = pi/4  ! arg t; a steeper chain has worse-conditioned modes

contains

  !> An element t reflects the share |(g - t)/(g + t)|**2 of a wave exp(-g y). Each is aimed at the
  !> rate g that is still reflected most, until no reflection is above delta.
  pure subroutine aim_elements(rates, energies, delta, elements, count)
    complex(dp), intent(in) :: rates(:)  !! samples of g, per wavelength
    real(dp), intent(in) :: energies(:)  !! with which each rate arrives, at most 1
    real(dp), intent(in) :: delta  !! the energy that may be reflected
    complex(dp), intent(out) :: elements(:)  !! the first count of them are the chosen t
    integer, intent(out) :: count
    real(dp) :: reflections(size(rates)), angle
    complex(dp) :: worst, t

    reflections = energies
    elements = 0
    count = 0
    do while (maxval(reflections) > delta .and. count < size(elements))
      worst = rates(maxloc(reflections, dim=1))
      angle = min(atan2(worst%im, worst%re), steepest)
      t = abs(worst)*cmplx(cos(angle), sin(angle), dp)
      reflections = reflections*squared(rates - t)/squared(rates + t)
      count = count + 1
      elements(count) = t
    end do
  end subroutine aim_elements

  elemental real(dp) function squared(z)
    complex(dp), intent(in) :: z

    squared = z%re**2 + z%im**2
  end function squared

end module pyscatter_absorbing_chains
