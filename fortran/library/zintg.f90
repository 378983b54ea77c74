!> ZINTG for old programs, without its progress lines; see port/flap/surface_integral.f90.
! allow(procedure-not-in-module)
subroutine zintg(zintgr, zintgu, a, a1, a2, yinc, nf, f, d)
  use pyscatter, only: modern_zintg => zintg
  use pyscatter_constants, only: dp
  use pyscatter_old_calls, only: wp, observation_points
  implicit none (type, external)
  integer, intent(in) :: nf
  real(wp), intent(out) :: zintgr(nf), zintgu(nf)
  real(wp), intent(in) :: a, a1, a2, yinc, f, d  !! wavelengths
  complex(dp), allocatable :: values(:)

  allocate (values, source=modern_zintg(real(a1, dp), real(a2, dp), &
                                        observation_points(a, yinc, nf), &
                                        real(a, dp), real(f, dp), real(d, dp)))
  zintgr = real(real(values), wp)
  zintgu = real(aimag(values), wp)
end subroutine zintg
