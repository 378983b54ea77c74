!> What the routines with the old calling sequences share. Each hands on to the module pyscatter.
module pyscatter_old_calls
  use pyscatter_constants, only: dp
  implicit none (type, external)
  private
  public :: observation_points

  !> The old program's REAL. The library is built twice, once with -fdefault-real-8.
  integer, parameter, public :: wp = kind(0.0)

contains

  !> Where FNCTN and ZINTG observe: from the guide's axis, in steps of YINC.
  pure function observation_points(a, yinc, nf) result(y)
    real(wp), intent(in) :: a, yinc
    integer, intent(in) :: nf
    real(dp), allocatable :: y(:)
    integer :: point

    y = [(point*real(yinc, dp) - a/2, point=0, nf - 1)]
  end function observation_points

end module pyscatter_old_calls
