!> A strip's pattern as a cosine series in one angle, and its sum: the inner loop of long sweeps.
module pyscatter_cosine_series
  use pyscatter_constants, only: dp, degree
  use pyscatter_kernel_choice, only: chosen_kernels
  use pyscatter_kernel_sets, only: kernel_set, block_size
  implicit none (type, external)
  private
  public :: folded, sum_cosines

contains

  !> A series in cos(m phi) cos(n phi0), rewritten for phi = phi0 as one in cos(2 m phi).
  pure function folded(series) result(coefficients)
    complex(dp), intent(in) :: series(0:, 0:, 0:)  !! (m/2, n/2, the parity of both)
    complex(dp) :: coefficients(0:2*size(series, 1) - 1)
    integer :: parity, row, column

    coefficients = 0
    do parity = 0, 1
      do column = 0, size(series, 2) - 1
        do row = 0, size(series, 1) - 1
          associate (half_sum => row + column + parity, half_difference => abs(row - column))
            coefficients(half_sum) = coefficients(half_sum) + series(row, column, parity)
            coefficients(half_difference) = coefficients(half_difference) &
                                            + series(row, column, parity)
          end associate
        end do
      end do
    end do
    coefficients = coefficients/2
  end function folded

  !> The sum of coefficients(m + 1) cos(2 m angle), for each angle.
  pure subroutine sum_cosines(coefficients, angles, sums, highest_build)
    complex(dp), intent(in) :: coefficients(:)
    real(dp), intent(in) :: angles(:)  !! degrees
    complex(dp), intent(out) :: sums(:)
    integer, intent(in) :: highest_build
    type(kernel_set) :: kernels
    real(dp), dimension(block_size) :: offsets, cosine, sine, real_sums, imaginary_sums
    real(dp), dimension(size(coefficients)) :: real_parts, imaginary_parts
    integer :: done, count

    kernels = chosen_kernels(highest_build)
    real_parts = real(coefficients)
    imaginary_parts = aimag(coefficients)
    offsets = 0
    do done = 0, size(angles) - 1, block_size
      count = min(block_size, size(angles) - done)
      ! Measured from broadside, the angles keep all their digits within the narrow main lobe.
      offsets(:count) = mod(abs(angles(done + 1:done + count)), 180.0_dp) - 90
      call kernels%sine_and_cosine(2*degree*offsets, sine, cosine)
      real_sums = kernels%cosine_series(real_parts, -cosine, sine)
      imaginary_sums = kernels%cosine_series(imaginary_parts, -cosine, sine)
      sums(done + 1:done + count) = cmplx(real_sums(:count), imaginary_sums(:count), dp)
    end do
  end subroutine sum_cosines

end module pyscatter_cosine_series
