!> KPLUSM for old programs, on the passive branch; see port/kplusm.f90.
!>
!> What a complex PHI, or other values of IUD and SB0, meant is lost. They give NaN.
! allow(procedure-not-in-module)
function kplusm(phi, eta, iud, sb0)
  use pyscatter, only: modern_kplusm => kplusm
  use pyscatter_constants, only: dp, not_a_number
  use pyscatter_old_calls, only: wp
  implicit none (type, external)
  complex(wp), intent(in) :: phi, eta  !! phi in radians
  integer, intent(in) :: iud
  real(wp), intent(in) :: sb0
  complex(wp) :: kplusm
  real(dp) :: angle

  angle = not_a_number
  if (phi%im == 0 .and. iud == 0 .and. sb0 == 1) angle = phi%re
  kplusm = cmplx(modern_kplusm(angle, cmplx(eta, kind=dp)), kind=wp)
end function kplusm
