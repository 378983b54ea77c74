!> Sines, cosines and cosine series on one block of angles.
module sines_simd
  use constants, only: dp, pi, block_size, lanes
  implicit none (type, external)
  private
  public :: sine_and_cosine, cosine_series_block

contains

  !> Sine and cosine, good to the rounding of the angle. The intrinsics fuse into a scalar call.
  pure subroutine sine_and_cosine(angle, sine, cosine)
    real(dp), intent(in) :: angle(block_size)  !! radians
    real(dp), intent(out) :: sine(block_size), cosine(block_size)
    integer :: power
    real(dp), parameter :: sine_series(*) = [((-1)**power/gamma(2.0_dp*power + 2), power=0, 9)]
    real(dp), parameter :: cosine_series(*) = [((-1)**power/gamma(2.0_dp*power + 1), power=0, 9)]
    ! Multiples of the short head of pi are exact.
    real(dp), parameter :: pi_head = anint(pi*2**20)/2**20
    real(dp), parameter :: pi_tail = (pi - pi_head) + sin(pi)
    real(dp) :: rest, half_turns, parity
    integer :: i

    do i = 1, block_size
      ! Take whole half turns off the angle; an odd number of them reverses both signs.
      rest = max(-1e15_dp, min(angle(i), 1e15_dp))
      half_turns = nearest_whole(rest*(1/pi))
      rest = (rest - half_turns*pi_head) - half_turns*pi_tail
      parity = 1 - 2*abs(half_turns - 2*nearest_whole(half_turns/2))
      sine(i) = horner(sine_series, rest**2)*(parity*rest)
      cosine(i) = horner(cosine_series, rest**2)*parity
    end do
  end subroutine sine_and_cosine

  !> The sum of coefficients(m) cos((m - 1) angle), by Horner's rule in exp(j angle).
  !>
  !> Clenshaw's recurrence would be half the work, but loses digits near 0 and 180 degrees.
  pure function cosine_series_block(coefficients, cosine, sine) result(values)
    real(dp), contiguous, intent(in) :: coefficients(:)
    real(dp), intent(in) :: cosine(block_size), sine(block_size)  !! of the angles
    real(dp) :: values(block_size)
    real(dp), dimension(lanes) :: re, im, next
    integer :: first, m

    do first = 1, block_size, lanes
      re = 0
      im = 0
      do m = size(coefficients), 1, -1
        next = re*cosine(first:first + lanes - 1) - im*sine(first:first + lanes - 1)
        im = re*sine(first:first + lanes - 1) + im*cosine(first:first + lanes - 1)
        re = next + coefficients(m)
      end do
      values(first:first + lanes - 1) = re
    end do
  end function cosine_series_block

  include "horner.inc"
  include "nearest_whole.inc"

end module sines_simd
