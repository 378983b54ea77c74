!> FNCTN for old programs; see port/flap/surface_integral.f90.
! allow(procedure-not-in-module)
subroutine fnctn(ffqr, ffqu, yinc, nf, yp, f, d, a)
  use constants, only: dp
  use old_calls, only: wp, caller_state, hold_exceptions, restore_exceptions, &
                       complex_nan, is_guide, longest, observation_points, within
  use surface_integral, only: flap_geometry, integrand_sum
  implicit none (type, external)
  integer, intent(in) :: nf
  real(wp), intent(out) :: ffqr(nf), ffqu(nf)
  real(wp), intent(in) :: yinc, yp, f, d, a  !! wavelengths
  real(dp), allocatable :: y(:)
  complex(dp), allocatable :: values(:)
  type(caller_state) :: caller

  call hold_exceptions(caller)
  allocate (y, source=observation_points(a, yinc, nf))
  allocate (values(size(y)), source=complex_nan)
  if (is_guide(a, f, d) .and. within(yp, -longest, longest) .and. all(abs(y) <= longest)) then
    values = integrand_sum(flap_geometry(a, f, d), y, [real(yp, dp)])
  end if
  ffqr = real(real(values), wp)
  ffqu = real(aimag(values), wp)
  call restore_exceptions(caller)
end subroutine fnctn
