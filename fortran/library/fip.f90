!> FIP for old programs; see port/dielrhp/transition_integrals.f90.
! allow(procedure-not-in-module)
function fip(al1, al2, w)
  use pyscatter, only: modern_fip => fip
  use pyscatter_constants, only: dp
  use pyscatter_old_calls, only: wp
  implicit none (type, external)
  real(wp), intent(in) :: al1, al2, w  !! radians; radians; wavelengths
  complex(wp) :: fip

  fip = cmplx(modern_fip(real(al1, dp), real(al2, dp), real(w, dp)), kind=wp)
end function fip
