!> KPLUSM for old programs, on the passive branch; see port/kplusm.f90.
!>
!> What a complex PHI, or other values of IUD and SB0, meant is lost. They give NaN.
! allow(procedure-not-in-module)
function kplusm(phi, eta, iud, sb0)
  use constants, only: dp, degree
  use kplusm_port, only: split_values
  use old_calls, only: wp, caller_state, hold_exceptions, restore_exceptions, &
                       complex_nan, is_finite
  implicit none (type, external)
  complex(wp), intent(in) :: phi, eta  !! phi in radians
  integer, intent(in) :: iud
  real(wp), intent(in) :: sb0
  complex(wp) :: kplusm
  complex(dp) :: split(1)
  type(caller_state) :: caller

  call hold_exceptions(caller)
  split = complex_nan
  if (phi%im == 0 .and. iud == 0 .and. sb0 == 1 .and. all(is_finite([phi%re, eta%re, eta%im]))) then
    call split_values([phi%re/degree], [cmplx(eta, kind=dp)], passive=.true., values=split)
  end if
  kplusm = cmplx(split(1), kind=wp)
  call restore_exceptions(caller)
end function kplusm
