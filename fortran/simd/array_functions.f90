!> FRNELS, HANKEL, VB and FFCT on arrays of any length, by the best kernels for this processor.
module array_functions
  use constants, only: dp, block_size
  use kernel_choice, only: chosen_kernels
  use kernel_sets, only: kernel_set, pair_kernel
  implicit none (type, external)
  private
  public :: fresnel_integrals, bessel_order_one, wedge_function
  public :: transition_function, transition_ratio, map_to_pairs

contains

  !> Fresnel integrals C and S of sqrt(2/pi) x; 0 for x <= 0 (FRNELS).
  pure subroutine fresnel_integrals(x, c, s, highest_build)
    real(dp), contiguous, intent(in) :: x(:)
    real(dp), contiguous, intent(out) :: c(:), s(:)
    integer, intent(in), optional :: highest_build
    type(kernel_set) :: kernels

    kernels = chosen_kernels(highest_build)
    call map_to_pairs(kernels%fresnel, x, c, s)
  end subroutine fresnel_integrals

  !> Bessel functions J1 and Y1 (HANKEL).
  pure subroutine bessel_order_one(x, j1, y1, highest_build)
    real(dp), contiguous, intent(in) :: x(:)  !! positive
    real(dp), contiguous, intent(out) :: j1(:), y1(:)
    integer, intent(in), optional :: highest_build
    type(kernel_set) :: kernels

    kernels = chosen_kernels(highest_build)
    call map_to_pairs(kernels%hankel, x, j1, y1)
  end subroutine bessel_order_one

  !> The wedge diffraction function (VB).
  pure subroutine wedge_function(r, angle, n, vb, highest_build)
    real(dp), contiguous, intent(in) :: r(:)  !! distance from the edge, wavelengths
    real(dp), contiguous, intent(in) :: angle(:)  !! degrees
    real(dp), contiguous, intent(in) :: n(:)  !! exterior angle of the wedge over pi
    complex(dp), contiguous, intent(out) :: vb(:)
    integer, intent(in), optional :: highest_build
    type(kernel_set) :: kernels
    complex(dp) :: values(block_size)
    integer :: first, last

    kernels = chosen_kernels(highest_build)
    do first = 1, size(r), block_size
      last = min(first + block_size - 1, size(r))
      call kernels%wedge(padded(r(first:last)), padded(angle(first:last)), padded(n(first:last)), &
                         values)
      vb(first:last) = values(:last - first + 1)
    end do
  end subroutine wedge_function

  !> The transition function F of Kouyoumjian and Pathak (FFCT).
  pure subroutine transition_function(x, f, highest_build)
    real(dp), contiguous, intent(in) :: x(:)  !! zero or positive
    complex(dp), contiguous, intent(out) :: f(:)
    integer, intent(in), optional :: highest_build
    real(dp) :: root(block_size)
    complex(dp) :: ratio(block_size)
    integer :: first, count

    do first = 1, size(x), block_size
      count = min(block_size, size(x) - first + 1)
      root(:count) = sqrt(x(first:first + count - 1))
      call transition_ratio(root(:count), ratio(:count), highest_build)
      f(first:first + count - 1) = cmplx(root(:count)*real(ratio(:count)), &
                                         root(:count)*aimag(ratio(:count)), dp)
    end do
  end subroutine transition_function

  !> F(root**2)/root, which is smooth at 0.
  pure subroutine transition_ratio(root, ratio, highest_build)
    real(dp), contiguous, intent(in) :: root(:)  !! zero or positive
    complex(dp), contiguous, intent(out) :: ratio(:)
    integer, intent(in), optional :: highest_build
    type(kernel_set) :: kernels
    complex(dp) :: values(block_size)
    integer :: first, last

    kernels = chosen_kernels(highest_build)
    do first = 1, size(root), block_size
      last = min(first + block_size - 1, size(root))
      call kernels%transition(padded(root(first:last)), values)
      ratio(first:last) = values(:last - first + 1)
    end do
  end subroutine transition_ratio

  !> Apply a kernel that has two real results. Whole blocks are not copied.
  pure subroutine map_to_pairs(kernel, x, u, v)
    procedure(pair_kernel) :: kernel
    real(dp), contiguous, intent(in) :: x(:)
    real(dp), contiguous, intent(out) :: u(:), v(:)
    real(dp) :: last_u(block_size), last_v(block_size)
    integer :: first, whole

    whole = size(x) - modulo(size(x), block_size)
    do first = 1, whole, block_size
      call kernel(x(first:), u(first:), v(first:))
    end do
    if (whole == size(x)) return
    call kernel(padded(x(whole + 1:)), last_u, last_v)
    u(whole + 1:) = last_u(:size(x) - whole)
    v(whole + 1:) = last_v(:size(x) - whole)
  end subroutine map_to_pairs

  !> Fill a short block by repeating its first value, which is known to be a valid argument.
  pure function padded(values)
    real(dp), contiguous, intent(in) :: values(:)
    real(dp) :: padded(block_size)

    padded(:size(values)) = values
    padded(size(values) + 1:) = values(1)
  end function padded

end module array_functions
