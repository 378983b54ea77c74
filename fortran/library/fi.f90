!> FI for old programs; see port/dielrhp/transition_integrals.f90.
! allow(procedure-not-in-module)
function fi(al1, al2, w)
  use pyscatter, only: modern_fi => fi
  use pyscatter_constants, only: dp
  use pyscatter_old_calls, only: wp
  implicit none (type, external)
  real(wp), intent(in) :: al1, al2, w  !! radians; radians; wavelengths
  complex(wp) :: fi

  fi = cmplx(modern_fi(real(al1, dp), real(al2, dp), real(w, dp)), kind=wp)
end function fi
