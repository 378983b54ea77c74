!> Polynomials, sines and rounding, in forms that a compiler can turn into vector code.
module pyscatter_elementary
  use pyscatter_constants, only: dp, pi
  implicit none (type, external)
  private
  public :: horner, sine_and_cosine, nearest_whole

contains

  !> A polynomial by Horner's rule.
  pure real(dp) function horner(coefficients, x)
    real(dp), contiguous, intent(in) :: coefficients(:)  !! lowest power first
    real(dp), intent(in) :: x
    integer :: power

    horner = coefficients(size(coefficients))
    ! Unrolled, even for FFCT's 38 terms, so that a loop around the call can be vectorized.
    !GCC$ unroll 40
    do power = size(coefficients) - 1, 1, -1
      horner = horner*x + coefficients(power)
    end do
  end function horner

  !> SIN and COS, good to the rounding of the angle. The two intrinsics fuse into a scalar call.
  elemental subroutine sine_and_cosine(angle, sine, cosine)
    real(dp), intent(in) :: angle  !! radians
    real(dp), intent(out) :: sine, cosine
    integer :: power
    real(dp), parameter :: sine_series(*) = [((-1)**power/gamma(2.0_dp*power + 2), power=0, 9)]
    real(dp), parameter :: cosine_series(*) = [((-1)**power/gamma(2.0_dp*power + 1), power=0, 9)]
    ! Multiples of the short head of pi are exact.
    real(dp), parameter :: pi_head = anint(pi*2**20)/2**20
    real(dp), parameter :: pi_tail = (pi - pi_head) + sin(pi)
    real(dp), parameter :: largest = 1e15_dp  ! beyond it, rounding leaves nothing of a phase
    real(dp) :: rest, half_turns, parity

    ! Take whole half turns off the angle; an odd number of them reverses both signs.
    rest = max(-largest, min(angle, largest))
    half_turns = nearest_whole(rest*(1/pi))
    rest = (rest - half_turns*pi_head) - half_turns*pi_tail
    parity = 1 - 2*abs(half_turns - 2*nearest_whole(half_turns/2))
    sine = horner(sine_series, rest**2)*(parity*rest)
    cosine = horner(cosine_series, rest**2)*parity
  end subroutine sine_and_cosine

  !> ANINT for |x| < 2**51. Adding a huge number rounds the fraction away.
  elemental real(dp) function nearest_whole(x)
    real(dp), intent(in) :: x
    real(dp), parameter :: no_fraction = 1.5_dp*2.0_dp**52

    nearest_whole = (x + no_fraction) - no_fraction
  end function nearest_whole

end module pyscatter_elementary
