!> VB for old programs; see port/vb.f90. Unlike the listing, it does not write to ANG.
! allow(procedure-not-in-module)
subroutine vb(rvb, uvb, r, ang, fn)
  use array_functions, only: wedge_function
  use constants, only: dp
  use old_calls, only: wp, caller_state, hold_exceptions, restore_exceptions, &
                       complex_nan, largest_phase, within
  implicit none (type, external)
  real(wp), intent(out) :: rvb, uvb
  real(wp), intent(in) :: r, ang, fn  !! wavelengths; degrees; the exterior angle over pi
  complex(dp) :: field(1)
  type(caller_state) :: caller

  call hold_exceptions(caller)
  field = complex_nan
  if (within(r, 0.0_dp, largest_phase/10) .and. within(ang, -largest_phase, largest_phase) &
      .and. within(fn, 1/largest_phase, 2.0_dp)) then
    call wedge_function([real(r, dp)], [real(ang, dp)], [real(fn, dp)], field)
  end if
  rvb = real(field(1)%re, wp)
  uvb = real(field(1)%im, wp)
  call restore_exceptions(caller)
end subroutine vb
