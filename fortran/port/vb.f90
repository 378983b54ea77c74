!> CALL VB (RVB, UVB, R, ANG, FN)
!>
!> The field that a conducting wedge diffracts from a plane wave (Tsai and Rudduck 1968). It has a
!> term for each of the shadow boundaries ANG = -180 and 180 degrees, and each term calls FRNELS.
!>
!>     listing                     here
!>     RVB + j UVB                 vb
!>     R, ANG, FN                  r, angle, n
!>     UPPI, UNPI                  the two calls of wedge_term
!>     N                           turns; that of UNPI has the other sign
!>     A, BOTL, COMP               a, botl, comp
!>     RAG                         half/n, but for a multiple of pi
!>     COM EXP SQRT(PI/2)          exp(j phase)/(2 n)
module pyscatter_vb
  use pyscatter_constants, only: dp, pi, degree, wavenumber
  use pyscatter_elementary, only: nearest_whole, sine_and_cosine
  use pyscatter_frnels, only: frnels
  implicit none (type, external)
  private
  public :: vb

contains

  elemental complex(dp) function vb(r, angle, n)
    real(dp), intent(in) :: r  !! distance from the edge, wavelengths
    real(dp), intent(in) :: angle  !! degrees
    real(dp), intent(in) :: n  !! exterior angle of the wedge over pi

    vb = wedge_term(r, 180 + angle, n) + wedge_term(r, 180 - angle, n)
  end function vb

  !> One of the two terms of VB.
  elemental complex(dp) function wedge_term(r, past_boundary, n) result(term)
    real(dp), intent(in) :: r, n
    real(dp), intent(in) :: past_boundary  !! degrees from the term's shadow boundary
    real(dp) :: turns, half, half_sine, a, botl, c, s, comp, phase, sine, cosine

    turns = nearest_whole(past_boundary/(360*n))
    half = (past_boundary - 360*n*turns)*(degree/2)
    ! The listing's A = 1 + cos cancels beside a boundary; the sine of the half angle does not.
    call sine_and_cosine(half, half_sine, cosine)
    a = 2*half_sine**2
    botl = sqrt(wavenumber*(r*a))
    call frnels(c, s, botl)
    call sine_and_cosine(half/n, sine, cosine)
    if (sine /= 0) then
      comp = sqrt(2.0_dp)*abs(half_sine)*cosine/sine
    else
      comp = -sqrt(2.0_dp)*n  ! exactly on the boundary: the limit from the shadow
    end if
    phase = wavenumber*(r*(a - 1)) - 3*pi/4
    call sine_and_cosine(phase, sine, cosine)
    associate (weight => comp/(2*n))
      term = cmplx(weight*cosine, weight*sine, dp)*cmplx(0.5_dp - c, s - 0.5_dp, dp)
    end associate
  end function wedge_term

end module pyscatter_vb
