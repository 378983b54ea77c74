!> A cosine series on one block of angles.
module pyscatter_cosine_sum
  use pyscatter_constants, only: dp
  use pyscatter_kernel_sets, only: block_size
  implicit none (type, external)
  private
  public :: cosine_series_block

  integer, parameter :: lanes = 32  ! as many sums as the vector registers hold

contains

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

end module pyscatter_cosine_sum
