!> FRNELS for old programs; see port/frnels.f90.
! allow(procedure-not-in-module)
subroutine frnels(c, s, xs)
  use pyscatter, only: modern_frnels => frnels
  use pyscatter_constants, only: dp
  use pyscatter_old_calls, only: wp
  implicit none (type, external)
  real(wp), intent(out) :: c, s
  real(wp), intent(in) :: xs
  real(dp) :: values(2)

  call modern_frnels(values(1), values(2), real(xs, dp))
  c = real(values(1), wp)
  s = real(values(2), wp)
end subroutine frnels
