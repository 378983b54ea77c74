!> ZINTG for old programs, without its progress lines; see port/flap/surface_integral.f90.
! allow(procedure-not-in-module)
subroutine zintg(zintgr, zintgu, a, a1, a2, yinc, nf, f, d)
  use constants, only: dp
  use old_calls, only: wp, caller_state, hold_exceptions, restore_exceptions, &
                       complex_nan, is_guide, longest, observation_points, within
  use surface_integral, only: flap_geometry, panel_outcome, integrate_panel
  implicit none (type, external)
  integer, intent(in) :: nf
  real(wp), intent(out) :: zintgr(nf), zintgu(nf)
  real(wp), intent(in) :: a, a1, a2, yinc, f, d  !! wavelengths
  real(dp), allocatable :: y(:)
  complex(dp), allocatable :: values(:)
  type(panel_outcome) :: outcome
  type(caller_state) :: caller

  call hold_exceptions(caller)
  allocate (y, source=observation_points(a, yinc, nf))
  allocate (values(size(y)), source=complex_nan)
  if (is_guide(a, f, d) .and. all(within([a1, a2], -longest, longest)) &
      .and. all(abs(y) <= longest)) then
    call integrate_panel(flap_geometry(a, f, d), y, real([a1, a2], dp), values, outcome)
  end if
  zintgr = real(real(values), wp)
  zintgu = real(aimag(values), wp)
  call restore_exceptions(caller)
end subroutine zintg
