!> HANKEL for old programs; see port/hankel.f90.
! allow(procedure-not-in-module)
subroutine hankel(besl, yneu, x)
  use pyscatter, only: modern_hankel => hankel
  use pyscatter_constants, only: dp
  use pyscatter_old_calls, only: wp
  implicit none (type, external)
  real(wp), intent(out) :: besl, yneu
  real(wp), intent(in) :: x
  real(dp) :: j1, y1

  call modern_hankel(j1, y1, real(x, dp))
  besl = real(j1, wp)
  yneu = real(y1, wp)
end subroutine hankel
