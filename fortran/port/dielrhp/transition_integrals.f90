!> COMPLEX FUNCTION FI (AL1, AL2, W), lines 500 to 506
!> COMPLEX FUNCTION FI1 (AL1, W), lines 508 to 516
!> COMPLEX FUNCTION FIP (AL1, AL2, W), from line 518 to 532, where the listing breaks off
!>
!> The uniform integral of a ray that passes two poles (Volakis, equations (19) and (37)).
!>
!>     listing                 lines       here
!>     AL1, AL2; W                         first, second; separation
!>     2 PI W A1               526         first%root**2
!>     FFCT(2 PI W A1)         527         first%root*first%ratio
!>     A1.EQ.A2                525         abs(gap) <= close_roots
module pyscatter_transition_integrals
  use pyscatter_constants, only: dp, j, wavenumber
  use pyscatter_ffct, only: transition_ratio
  use pyscatter_phasors, only: phasor
  implicit none (type, external)
  private
  public :: make_pole, pole_at, pole_pair_integral, pole_pair_transition, pole_integral

  !> A pole alpha of the spectrum, as seen from the saddle point.
  type, public :: spectral_pole
    real(dp) :: weight  !! sqrt(2kw), with the sign of cos(alpha/2)
    real(dp) :: root  !! sqrt(2kw) |cos(alpha/2)|, the root of the transition function's argument
    complex(dp) :: ratio  !! F(root**2)/root
  end type spectral_pole

  ! Where the error of Hermite's rule equals the cancellation in a plain difference, about 1e-13.
  real(dp), parameter :: close_roots = 2e-3_dp

contains

  elemental type(spectral_pole) function make_pole(half_cosine, separation) result(pole)
    real(dp), intent(in) :: half_cosine  !! cos(alpha/2); the sign of a zero picks the side
    real(dp), intent(in) :: separation  !! w, wavelengths

    pole%weight = sign(sqrt(2*wavenumber*separation), half_cosine)
    pole%root = pole%weight*half_cosine
    pole%ratio = transition_ratio(pole%root)
  end function make_pole

  !> Where cos(alpha/2) vanishes, the pole lies on the side where that is positive.
  elemental type(spectral_pole) function pole_at(alpha, separation) result(pole)
    real(dp), intent(in) :: alpha  !! degrees
    real(dp), intent(in) :: separation  !! w, wavelengths
    real(dp) :: half_cosine

    half_cosine = real(phasor(alpha/2))
    pole = make_pole(merge(0.0_dp, half_cosine, half_cosine == 0), separation)
  end function pole_at

  !> I(alpha1, alpha2) of equation (19) (FI). It is infinite if both roots are zero.
  !>
  !> Equations (19a) and (19b) are one formula in the divided difference of F(root**2)/root, and
  !> in it the secants cancel against the zeros of F.
  elemental complex(dp) function pole_pair_integral(first, second) result(integral)
    type(spectral_pole), intent(in) :: first, second
    complex(dp) :: divided
    real(dp) :: gap

    gap = second%root - first%root
    if (abs(gap) > close_roots) then
      divided = (second%ratio - first%ratio)*(1/gap)
    else
      divided = (slope(first) + slope(second))/2 - gap/12*(curvature(second) - curvature(first))
    end if
    integral = first%weight*second%weight/(first%root + second%root) &
               *(first%ratio - first%root*divided)
  end function pole_pair_integral

  !> I(alpha1, alpha2) without its two secants: equations (19a) and (19b) (FIP).
  elemental complex(dp) function pole_pair_transition(first, second) result(transition)
    type(spectral_pole), intent(in) :: first, second

    transition = 0
    if (first%root == 0 .or. second%root == 0) return
    transition = pole_pair_integral(first, second)*(first%root/first%weight) &
                 *(second%root/second%weight)
  end function pole_pair_transition

  !> I1(alpha) of equation (37) (FI1).
  elemental complex(dp) function pole_integral(pole)
    type(spectral_pole), intent(in) :: pole

    pole_integral = pole%weight*pole%ratio
  end function pole_integral

  !> The derivative of the ratio with respect to the root.
  pure complex(dp) function slope(pole)
    type(spectral_pole), intent(in) :: pole

    slope = 2*j*(pole%root*pole%ratio - 1)
  end function slope

  pure complex(dp) function curvature(pole)
    type(spectral_pole), intent(in) :: pole

    curvature = 2*j*(pole%ratio + pole%root*slope(pole))
  end function curvature

end module pyscatter_transition_integrals
