!> The vector code for small dense problems: a product, an elimination and a convolution.
!>
!> The build compiles this file once per instruction set, renaming the module each time. At these
!> sizes a call of BLAS or LAPACK from Python costs more than the arithmetic.
module matrix_kernels
  use constants, only: dp
  implicit none (type, external)
  private
  public :: matrix_product, eliminate, add_echoes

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

  !> From the first term on, add to terms(n) the sum of terms(m) echoes(n - m) over all m < n.
  !>
  !> The products are added in the order of m, and their brackets keep them from being fused into
  !> the sums. So every build rounds alike, and the printout does not depend on the grouping.
  pure subroutine add_echoes(terms, echoes)
    complex(dp), contiguous, intent(inout) :: terms(:)
    complex(dp), contiguous, intent(in) :: echoes(:)  !! as many as terms
    integer, parameter :: group = 16, lanes = 2*group
    ! The echoes, and j times them, as pairs of reals: complex products do not vectorize well.
    real(dp), allocatable :: plain(:), turned(:)
    real(dp) :: sums(lanes)
    integer :: done, last, lag, next, m

    allocate (plain(2*size(terms) + lanes), turned(2*size(terms) + lanes), source=0.0_dp)
    do m = 1, size(terms)
      plain(2*m - 1:2*m) = [echoes(m)%re, echoes(m)%im]
      turned(2*m - 1:2*m) = [-echoes(m)%im, echoes(m)%re]
    end do
    do done = 0, size(terms) - 1, group
      last = min(done + group, size(terms))
      sums = 0
      do m = done + 1, last
        sums(2*(m - done) - 1:2*(m - done)) = [terms(m)%re, terms(m)%im]
      end do
      ! What the finished terms add to the next group is summed in registers.
      do m = 1, done
        lag = 2*(done - m)
        sums = sums + ((terms(m)%re*plain(lag + 1:lag + lanes)) &
                       + (terms(m)%im*turned(lag + 1:lag + lanes)))
      end do
      do m = done + 1, last
        next = 2*(m - done) + 1
        terms(m) = cmplx(sums(next - 2), sums(next - 1), dp)
        sums(next:) = sums(next:) + ((terms(m)%re*plain(:lanes - next + 1)) &
                                     + (terms(m)%im*turned(:lanes - next + 1)))
      end do
    end do
  end subroutine add_echoes

end module matrix_kernels
