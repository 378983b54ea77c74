!> FI for old programs; see port/dielrhp/transition_integrals.f90.
! allow(procedure-not-in-module)
function fi(al1, al2, w)
  use constants, only: dp, degree
  use old_calls, only: wp, caller_state, hold_exceptions, restore_exceptions, &
                       complex_nan, is_finite, is_separation
  use transition_integrals, only: pole_at, pole_pair_integral
  implicit none (type, external)
  real(wp), intent(in) :: al1, al2, w  !! radians; radians; wavelengths
  complex(wp) :: fi
  complex(dp) :: integral
  type(caller_state) :: caller

  call hold_exceptions(caller)
  integral = complex_nan
  if (is_finite(al1) .and. is_finite(al2) .and. is_separation(w)) then
    integral = pole_pair_integral(pole_at(al1/degree, real(w, dp)), &
                                  pole_at(al2/degree, real(w, dp)))
  end if
  fi = cmplx(integral, kind=wp)
  call restore_exceptions(caller)
end function fi
