!> Unit phasors and phases.
module pyscatter_phasors
  use pyscatter_constants, only: dp, degree, wavenumber
  implicit none (type, external)
  private
  public :: phasor, delay, cylindrical_wave, phase_degrees

contains

  !> exp(j angle), with exact zeros at multiples of 90 degrees.
  elemental complex(dp) function phasor(angle)
    real(dp), intent(in) :: angle  !! degrees
    complex(dp), parameter :: quarter_turns(0:3) = [(1, 0), (0, 1), (-1, 0), (0, -1)]
    real(dp) :: reduced, rest
    integer :: quarters

    reduced = angle
    if (abs(angle) > 720) reduced = modulo(angle, 360.0_dp)
    quarters = floor(reduced/90 + 0.5_dp)
    rest = (reduced - 90*quarters)*degree
    phasor = cmplx(cos(rest), sin(rest), dp)*quarter_turns(modulo(quarters, 4))
  end function phasor

  !> exp(-jk length)
  elemental complex(dp) function delay(length)
    real(dp), intent(in) :: length  !! wavelengths

    delay = cmplx(cos(wavenumber*length), -sin(wavenumber*length), dp)
  end function delay

  !> exp(-jk distance)/sqrt(distance)
  elemental complex(dp) function cylindrical_wave(distance)
    real(dp), intent(in) :: distance  !! wavelengths, positive

    cylindrical_wave = delay(distance)*(1/sqrt(distance))
  end function cylindrical_wave

  !> The argument of z in degrees, from -180 to 180.
  elemental real(dp) function phase_degrees(z)
    complex(dp), intent(in) :: z

    phase_degrees = 0
    if (z /= 0) phase_degrees = atan2(z%im, z%re)/degree
  end function phase_degrees

end module pyscatter_phasors
