!> HANKEL for old programs; see port/hankel.f90.
! allow(procedure-not-in-module)
subroutine hankel(besl, yneu, x)
  use array_functions, only: bessel_order_one
  use constants, only: dp
  use old_calls, only: wp, caller_state, hold_exceptions, restore_exceptions, &
                       largest_phase, not_a_number, within
  implicit none (type, external)
  real(wp), intent(out) :: besl, yneu
  real(wp), intent(in) :: x
  real(dp) :: values(2)
  type(caller_state) :: caller

  call hold_exceptions(caller)
  values = not_a_number
  if (within(x, tiny(1.0_dp), largest_phase)) then
    call bessel_order_one([real(x, dp)], values(:1), values(2:))
  end if
  besl = real(values(1), wp)
  yneu = real(values(2), wp)
  call restore_exceptions(caller)
end subroutine hankel
