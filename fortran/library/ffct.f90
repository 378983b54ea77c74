!> FFCT for old programs; see port/ffct.f90.
! allow(procedure-not-in-module)
function ffct(x)
  use array_functions, only: transition_function
  use constants, only: dp
  use old_calls, only: wp, caller_state, hold_exceptions, restore_exceptions, &
                       complex_nan, within
  implicit none (type, external)
  real(wp), intent(in) :: x
  complex(wp) :: ffct
  complex(dp) :: transition(1)
  type(caller_state) :: caller

  call hold_exceptions(caller)
  transition = complex_nan
  if (within(x, 0.0_dp, huge(1.0_dp))) call transition_function([real(x, dp)], transition)
  ffct = cmplx(transition(1), kind=wp)
  call restore_exceptions(caller)
end function ffct
