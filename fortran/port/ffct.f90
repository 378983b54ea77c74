!> COMPLEX FUNCTION FFCT (X)
!>
!> The transition function of Kouyoumjian and Pathak, which Volakis's FIP and FI1 call:
!>
!>     F(X) = 2j sqrt(X) exp(jX) times the integral of exp(-j t**2) from sqrt(X) to infinity.
!>
!> Its listing is lost. Here root is sqrt(X), and F/root is one polynomial in a variable that maps
!> all roots onto -1 to 1. make_tables.py computes the coefficients.
module ffct_simd
  use constants, only: dp, block_size, lanes
  use series_tables, only: transition_scale, transition_real, transition_imaginary
  implicit none (type, external)
  private
  public :: transition_block

contains

  !> F(root**2)/root, which is smooth at 0.
  pure subroutine transition_block(root, ratio)
    real(dp), intent(in) :: root(block_size)  !! zero or positive
    complex(dp), intent(out) :: ratio(block_size)
    real(dp), dimension(block_size) :: scale, mapped

    scale = 1/(root + transition_scale)
    mapped = (root - transition_scale)*scale
    ratio = cmplx(scale*polynomial(transition_real, mapped), &
                  scale*polynomial(transition_imaginary, mapped), dp)
  end subroutine transition_block

  include "polynomial.inc"

end module ffct_simd
