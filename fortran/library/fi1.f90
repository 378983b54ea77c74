!> FI1 for old programs; see port/dielrhp/transition_integrals.f90.
! allow(procedure-not-in-module)
function fi1(al1, w)
  use pyscatter, only: modern_fi1 => fi1
  use pyscatter_constants, only: dp
  use pyscatter_old_calls, only: wp
  implicit none (type, external)
  real(wp), intent(in) :: al1, w  !! radians; wavelengths
  complex(wp) :: fi1

  fi1 = cmplx(modern_fi1(real(al1, dp), real(w, dp)), kind=wp)
end function fi1
