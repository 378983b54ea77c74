!> CSQRC for old programs. Its listing is lost; the other root would only swap ETAM1 and ETAM2.
! allow(procedure-not-in-module)
function csqrc(z)
  use constants, only: dp
  use old_calls, only: wp, caller_state, hold_exceptions, restore_exceptions, &
                       is_finite, complex_nan
  implicit none (type, external)
  complex(wp), intent(in) :: z
  complex(wp) :: csqrc
  complex(dp) :: root
  type(caller_state) :: caller

  call hold_exceptions(caller)
  root = complex_nan
  if (is_finite(z%re) .and. is_finite(z%im)) root = sqrt(cmplx(z, kind=dp))
  csqrc = cmplx(root, kind=wp)
  call restore_exceptions(caller)
end function csqrc
