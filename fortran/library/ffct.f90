!> FFCT for old programs; see port/ffct.f90.
! allow(procedure-not-in-module)
function ffct(x)
  use pyscatter, only: modern_ffct => ffct
  use pyscatter_constants, only: dp
  use pyscatter_old_calls, only: wp
  implicit none (type, external)
  real(wp), intent(in) :: x
  complex(wp) :: ffct

  ffct = cmplx(modern_ffct(real(x, dp)), kind=wp)
end function ffct
