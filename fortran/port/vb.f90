!> CALL VB (RVB, UVB, R, ANG, FN)
!>
!> The field that a conducting wedge diffracts from a plane wave (Tsai and Rudduck 1968). It has a
!> term for each of the shadow boundaries ANG = -180 and 180 degrees, and each term calls FRNELS.
!>
!>     listing                     here
!>     RVB + j UVB                 vb
!>     R, ANG, FN                  r, angle, n
!>     UPPI, UNPI                  the two calls of wedge_term
!>     N                           the nearest_whole number of turns round the wedge
!>     A                           2 half_sine**2
!>     BOTL                        argument
!>     COMP                        2 n weight
!>     COM EXP                     exp(j (argument**2 - k r - 3 pi/4))/(n sqrt(2 pi))
module vb_simd
  use constants, only: dp, pi, degree, wavenumber, block_size
  use frnels_simd, only: fresnel_block
  use sines_simd, only: sine_and_cosine
  implicit none (type, external)
  private
  public :: wedge_block

contains

  pure subroutine wedge_block(r, angle, n, vb)
    real(dp), intent(in) :: r(block_size)  !! distance from the edge, wavelengths
    real(dp), intent(in) :: angle(block_size)  !! degrees
    real(dp), intent(in) :: n(block_size)  !! exterior angle of the wedge over pi
    complex(dp), intent(out) :: vb(block_size)

    vb = wedge_term(r, 180 + angle, n) + wedge_term(r, 180 - angle, n)
  end subroutine wedge_block

  !> One of the two terms of VB.
  pure function wedge_term(r, past_boundary, n) result(term)
    real(dp), intent(in) :: r(block_size), n(block_size)
    real(dp), intent(in) :: past_boundary(block_size)  !! degrees from the term's shadow boundary
    complex(dp) :: term(block_size)
    real(dp), dimension(block_size) :: half, half_sine, sine, cosine, weight, argument, c, s

    ! The listing's 1 + cos cancels beside a boundary; the sine of the half angle does not.
    half = (past_boundary - 360*n*nearest_whole(past_boundary/(360*n)))*(degree/2)
    call sine_and_cosine(half, half_sine, cosine)
    call sine_and_cosine(half/n, sine, cosine)
    ! Exactly on the boundary, take the limit from the shadow.
    weight = merge(-n, abs(half_sine)*cosine/sine, half == 0)/(sqrt(2.0_dp)*n)
    argument = sqrt(2*wavenumber*r)*abs(half_sine)
    call fresnel_block(argument, c, s)
    call sine_and_cosine(argument**2 - wavenumber*r - 3*pi/4, sine, cosine)
    term = cmplx(weight*cosine, weight*sine, dp)*cmplx(0.5_dp - c, s - 0.5_dp, dp)
  end function wedge_term

  include "nearest_whole.inc"

end module vb_simd
