!> The recursion of Appendix II (Tsai and Rudduck 1968): its loop 300, with the sums 200 and 220.
!>
!> Each bounce excites two line sources, and every later bounce hears them. So the field of
!> bounce n at the mouth, the listing's CTP3, is what the guide sent plus the echoes of all
!> earlier bounces. In plain Fortran add_echoes is
!>
!>     do n = 2, size(terms)
!>       terms(n) = terms(n) + sum(terms(:n - 1)*echoes(n - 1:1:-1))
!>     end do
!>
!> It computes just that, but for 16 values of n at a time, in the lanes of the vector registers.
module echoes_simd
  use constants, only: dp, lanes
  implicit none (type, external)
  private
  public :: add_echoes

contains

  !> The products are added from the earliest term on, and their brackets keep them from being fused
  !> into the sums. So every build rounds alike, and the printout does not depend on the grouping.
  pure subroutine add_echoes(terms, echoes)
    complex(dp), contiguous, intent(inout) :: terms(:)
    complex(dp), contiguous, intent(in) :: echoes(:)  !! as many as terms
    integer, parameter :: group = lanes/2  ! a complex term fills two lanes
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
      sums = 0  ! the real and imaginary parts of terms(done + 1:last), in turn
      do m = done + 1, last
        sums(2*(m - done) - 1:2*(m - done)) = [terms(m)%re, terms(m)%im]
      end do
      ! What the finished terms add to the next group is summed in registers.
      do m = 1, done
        lag = 2*(done - m)
        sums = sums + ((terms(m)%re*plain(lag + 1:lag + lanes)) &
                       + (terms(m)%im*turned(lag + 1:lag + lanes)))
      end do
      ! Within the group, each term is finished before it adds its echoes to those after it.
      do m = done + 1, last
        next = 2*(m - done) + 1
        terms(m) = cmplx(sums(next - 2), sums(next - 1), dp)
        sums(next:) = sums(next:) + ((terms(m)%re*plain(:lanes - next + 1)) &
                                     + (terms(m)%im*turned(:lanes - next + 1)))
      end do
    end do
  end subroutine add_echoes

end module echoes_simd
