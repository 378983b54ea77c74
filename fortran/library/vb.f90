!> VB for old programs; see port/vb.f90. Unlike the listing, it does not write to ANG.
! allow(procedure-not-in-module)
subroutine vb(rvb, uvb, r, ang, fn)
  use pyscatter, only: modern_vb => vb
  use pyscatter_constants, only: dp
  use pyscatter_old_calls, only: wp
  implicit none (type, external)
  real(wp), intent(out) :: rvb, uvb
  real(wp), intent(in) :: r, ang, fn  !! wavelengths; degrees; the exterior angle over pi
  complex(dp) :: field

  field = modern_vb(real(r, dp), real(ang, dp), real(fn, dp))
  rvb = real(field%re, wp)
  uvb = real(field%im, wp)
end subroutine vb
