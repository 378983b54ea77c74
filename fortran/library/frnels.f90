!> FRNELS for old programs; see port/frnels.f90.
! allow(procedure-not-in-module)
subroutine frnels(c, s, xs)
  use array_functions, only: fresnel_integrals
  use constants, only: dp
  use old_calls, only: wp, caller_state, hold_exceptions, restore_exceptions, &
                       is_finite, not_a_number
  implicit none (type, external)
  real(wp), intent(out) :: c, s
  real(wp), intent(in) :: xs
  real(dp) :: values(2)
  type(caller_state) :: caller

  call hold_exceptions(caller)
  values = not_a_number
  if (is_finite(xs)) call fresnel_integrals([real(xs, dp)], values(:1), values(2:))
  c = real(values(1), wp)
  s = real(values(2), wp)
  call restore_exceptions(caller)
end subroutine frnels
