!> What the routines with the old calling sequences share: a kind, the ranges, and silence.
module old_calls
  use, intrinsic :: iso_c_binding, only: c_int64_t
  use constants, only: dp
  implicit none (type, external)
  private
  public :: hold_exceptions, restore_exceptions, within, is_finite, is_separation
  public :: is_guide, observation_points

  !> The old program's REAL. The library is built twice, once with -fdefault-real-8.
  integer, parameter, public :: wp = kind(0.0)

  integer(c_int64_t), parameter :: nan_bits = huge(1_c_int64_t)  ! all ones but the sign
  real(dp), parameter, public :: not_a_number = transfer(nan_bits, 1.0_dp)
  complex(dp), parameter, public :: complex_nan = transfer([nan_bits, nan_bits], (1.0_dp, 1.0_dp))

  ! The limits are those of pyscatter/special.py.
  real(dp), parameter, public :: largest_phase = 1e9_dp  !! beyond it, rounding blurs a phase
  real(dp), parameter, public :: longest = 1e5_dp  !! wavelengths

  !> Room for C's fenv_t.
  type, public, bind(c) :: caller_state
    integer(c_int64_t) :: bits(16)
  end type caller_state

  ! The vector kernels also compute lanes that they discard, and those may divide by zero. That must
  ! not trap, nor leave a flag for the old program's STOP to report. Fortran's own IEEE procedures
  ! cannot serve in a shared routine, because their settings are undone when it returns.
  interface
    subroutine hold_exceptions(caller) bind(c, name="feholdexcept")
      import :: caller_state
      implicit none (type, external)
      type(caller_state), intent(out) :: caller
    end subroutine hold_exceptions

    subroutine restore_exceptions(caller) bind(c, name="fesetenv")
      import :: caller_state
      implicit none (type, external)
      type(caller_state), intent(in) :: caller
    end subroutine restore_exceptions
  end interface

contains

  !> False for NaN.
  elemental logical function within(x, lowest, highest)
    real(wp), intent(in) :: x
    real(dp), intent(in) :: lowest, highest

    within = x >= lowest .and. x <= highest
  end function within

  elemental logical function is_finite(x)
    real(wp), intent(in) :: x

    is_finite = abs(x) <= huge(x)
  end function is_finite

  pure logical function is_separation(w)
    real(wp), intent(in) :: w

    is_separation = within(w, tiny(1.0_dp), longest)
  end function is_separation

  pure logical function is_guide(a, f, d)
    real(wp), intent(in) :: a, f, d
    real(dp), parameter :: least_distance = 1e-30_dp

    is_guide = within(a, tiny(1.0_dp), longest) .and. within(f, 0.0_dp, longest) &
               .and. within(d, least_distance, longest)
  end function is_guide

  !> Where FNCTN and ZINTG observe: from the guide's axis, in steps of YINC.
  pure function observation_points(a, yinc, nf) result(y)
    real(wp), intent(in) :: a, yinc
    integer, intent(in) :: nf
    real(dp), allocatable :: y(:)
    integer :: point

    y = [(point*real(yinc, dp) - a/2, point=0, nf - 1)]
  end function observation_points

end module old_calls
