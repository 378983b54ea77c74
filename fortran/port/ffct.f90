!> COMPLEX FUNCTION FFCT (X)
!>
!> The transition function of Kouyoumjian and Pathak, which Volakis's FIP and FI1 call:
!>
!>     F(X) = 2j sqrt(X) exp(jX) times the integral of exp(-j t**2) from sqrt(X) to infinity.
!>
!> Its listing is lost. Here root is sqrt(X), and F/root is one polynomial in a variable that maps
!> all roots onto -1 to 1. make_tables.py computes the coefficients.
module pyscatter_ffct
  use pyscatter_constants, only: dp
  use pyscatter_elementary, only: horner
  use pyscatter_series_tables, only: transition_scale, transition_real, transition_imaginary
  implicit none (type, external)
  private
  public :: ffct, transition_ratio

contains

  elemental complex(dp) function ffct(x)
    real(dp), intent(in) :: x  !! zero or positive
    real(dp) :: root
    complex(dp) :: ratio

    root = sqrt(x)
    ratio = transition_ratio(root)
    ffct = cmplx(root*ratio%re, root*ratio%im, dp)
  end function ffct

  !> F(root**2)/root, which is smooth at 0.
  elemental complex(dp) function transition_ratio(root) result(ratio)
    real(dp), intent(in) :: root  !! zero or positive
    real(dp) :: scale, mapped

    scale = 1/(root + transition_scale)
    mapped = (root - transition_scale)*scale
    ratio = cmplx(scale*horner(transition_real, mapped), &
                  scale*horner(transition_imaginary, mapped), dp)
  end function transition_ratio

end module pyscatter_ffct
