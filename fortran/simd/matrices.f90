!> A product and an elimination for small dense matrices.
!>
!> At these sizes a call of BLAS or LAPACK from Python costs more than the arithmetic.
module pyscatter_matrices
  use pyscatter_constants, only: dp
  implicit none (type, external)
  private
  public :: matrix_product, eliminate

contains

  !> The product of two real matrices. Four terms to a pass spare most of the stores.
  pure function matrix_product(left, right) result(sums)
    real(dp), contiguous, intent(in) :: left(:, :), right(:, :)
    real(dp) :: sums(size(left, 1), size(right, 2))
    integer :: spare, column, i

    spare = modulo(size(left, 2), 4)
    sums = matmul(left(:, :spare), right(:spare, :))
    do i = spare + 1, size(left, 2), 4
      do column = 1, size(right, 2)
        sums(:, column) = sums(:, column) &
                          + left(:, i)*right(i, column) + left(:, i + 1)*right(i + 1, column) &
                          + left(:, i + 2)*right(i + 2, column) &
                          + left(:, i + 3)*right(i + 3, column)
      end do
    end do
  end function matrix_product

  !> Solve complex equations by Gauss-Jordan elimination with partial pivoting.
  !>
  !> A column holds the coefficients of one equation, and below them its right-hand sides. Those of
  !> column m end as the values of unknown m.
  pure subroutine eliminate(re, im)
    real(dp), contiguous, intent(inout) :: re(:, :), im(:, :)
    real(dp), dimension(size(re, 1)) :: pivot_re, pivot_im
    complex(dp) :: factor
    integer :: step, best, column, row

    do step = 1, size(re, 2)
      best = step - 1 + maxloc(abs(re(step, step:)) + abs(im(step, step:)), dim=1)
      factor = 1/cmplx(re(step, best), im(step, best), dp)
      pivot_re = factor%re*re(:, best) - factor%im*im(:, best)
      pivot_im = factor%re*im(:, best) + factor%im*re(:, best)
      re(:, best) = re(:, step)
      im(:, best) = im(:, step)
      do column = 1, size(re, 2)
        factor = cmplx(re(step, column), im(step, column), dp)
        do row = 1, size(re, 1)
          re(row, column) = re(row, column) - factor%re*pivot_re(row) + factor%im*pivot_im(row)
          im(row, column) = im(row, column) - factor%re*pivot_im(row) - factor%im*pivot_re(row)
        end do
      end do
      re(:, step) = pivot_re
      im(:, step) = pivot_im
    end do
  end subroutine eliminate

end module pyscatter_matrices
