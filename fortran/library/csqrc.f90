!> CSQRC for old programs. Its listing is lost; the other root would only swap ETAM1 and ETAM2.
! allow(procedure-not-in-module)
function csqrc(z)
  use pyscatter_constants, only: dp
  use pyscatter_old_calls, only: wp
  implicit none (type, external)
  complex(wp), intent(in) :: z
  complex(wp) :: csqrc

  csqrc = cmplx(sqrt(cmplx(z, kind=dp)), kind=wp)
end function csqrc
