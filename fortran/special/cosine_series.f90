!> The sum of a cosine series at many angles: the inner loop of a strip's long sweeps.
module cosine_series
  use constants, only: dp
  use phasors, only: phasor
  implicit none (type, external)
  private
  public :: sum_cosines

  integer, parameter :: lanes = 32

contains

  !> The sum of coefficients(m) cos((m - 1) angle), for each angle.
  pure subroutine sum_cosines(coefficients, angles, sums)
    complex(dp), intent(in) :: coefficients(:)
    real(dp), intent(in) :: angles(:)  !! degrees
    complex(dp), intent(out) :: sums(:)
    real(dp), dimension(lanes) :: cosine, sine, real_sum, imaginary_sum
    real(dp), dimension(size(coefficients)) :: real_parts, imaginary_parts
    complex(dp) :: turn
    integer :: done, count, i

    real_parts = real(coefficients)
    imaginary_parts = aimag(coefficients)
    cosine = 1
    sine = 0
    do done = 0, size(angles) - 1, lanes
      count = min(lanes, size(angles) - done)
      do i = 1, count
        turn = phasor(angles(done + i))
        cosine(i) = turn%re
        sine(i) = turn%im
      end do
      real_sum = horner(real_parts, cosine, sine)
      imaginary_sum = horner(imaginary_parts, cosine, sine)
      sums(done + 1:done + count) = cmplx(real_sum(:count), imaginary_sum(:count), dp)
    end do
  end subroutine sum_cosines

  !> A real series, by Horner's rule in exp(j angle).
  !>
  !> Clenshaw's recurrence would be half the work, but loses digits near 0 and 180 degrees.
  pure function horner(coefficients, cosine, sine) result(re)
    real(dp), intent(in) :: coefficients(:), cosine(lanes), sine(lanes)
    real(dp), dimension(lanes) :: re, im, next
    integer :: m

    re = 0
    im = 0
    do m = size(coefficients), 1, -1
      next = re*cosine - im*sine + coefficients(m)
      im = re*sine + im*cosine
      re = next
    end do
  end function horner

end module cosine_series
