!> The vector kernels, as pointers to one of their three builds. loops.f90 fills them in.
module pyscatter_kernel_sets
  use pyscatter_constants, only: dp
  implicit none (type, external)
  private

  integer, parameter, public :: block_size = 64  !! angles in one call of the cosine series

  abstract interface
    pure subroutine pair_kernel(x, first, second)
      import :: dp
      implicit none (type, external)
      real(dp), contiguous, intent(in) :: x(:)
      real(dp), contiguous, intent(out) :: first(:), second(:)
    end subroutine pair_kernel

    pure subroutine wedge_kernel(r, angle, n, field)
      import :: dp
      implicit none (type, external)
      real(dp), contiguous, intent(in) :: r(:), angle(:), n(:)
      complex(dp), contiguous, intent(out) :: field(:)
    end subroutine wedge_kernel

    pure subroutine transition_kernel(x, transition)
      import :: dp
      implicit none (type, external)
      real(dp), contiguous, intent(in) :: x(:)
      complex(dp), contiguous, intent(out) :: transition(:)
    end subroutine transition_kernel

    pure function series_kernel(coefficients, cosine, sine) result(values)
      import :: dp, block_size
      implicit none (type, external)
      real(dp), contiguous, intent(in) :: coefficients(:)
      real(dp), intent(in) :: cosine(block_size), sine(block_size)
      real(dp) :: values(block_size)
    end function series_kernel

    pure function product_kernel(left, right) result(sums)
      import :: dp
      implicit none (type, external)
      real(dp), contiguous, intent(in) :: left(:, :), right(:, :)
      real(dp) :: sums(size(left, 1), size(right, 2))
    end function product_kernel

    pure subroutine elimination_kernel(re, im)
      import :: dp
      implicit none (type, external)
      real(dp), contiguous, intent(inout) :: re(:, :), im(:, :)
    end subroutine elimination_kernel
  end interface

  type, public :: kernel_set
    procedure(pair_kernel), pointer, nopass :: frnels, hankel, sine_and_cosine
    procedure(wedge_kernel), pointer, nopass :: vb
    procedure(transition_kernel), pointer, nopass :: ffct
    procedure(series_kernel), pointer, nopass :: cosine_series
    procedure(product_kernel), pointer, nopass :: matrix_product
    procedure(elimination_kernel), pointer, nopass :: eliminate
  end type kernel_set

end module pyscatter_kernel_sets
