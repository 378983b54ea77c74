!> FNCTN for old programs; see port/flap/surface_integral.f90.
! allow(procedure-not-in-module)
subroutine fnctn(ffqr, ffqu, yinc, nf, yp, f, d, a)
  use pyscatter, only: modern_fnctn => fnctn
  use pyscatter_constants, only: dp
  use pyscatter_old_calls, only: wp, observation_points
  implicit none (type, external)
  integer, intent(in) :: nf
  real(wp), intent(out) :: ffqr(nf), ffqu(nf)
  real(wp), intent(in) :: yinc, yp, f, d, a  !! wavelengths
  complex(dp), allocatable :: values(:)

  allocate (values, source=modern_fnctn(real(yp, dp), observation_points(a, yinc, nf), &
                                        real(a, dp), real(f, dp), real(d, dp)))
  ffqr = real(real(values), wp)
  ffqu = real(aimag(values), wp)
end subroutine fnctn
