!> The vector kernels, as pointers to one of their three builds.
!>
!> A kernel lies in a module whose name ends in _simd. Most take one block of arguments. Their loops
!> have a fixed length and blend the ranges of an approximation in place of branching, so that they
!> become vector code and a value does not depend on where it stands in an array.
module kernel_sets
  use constants, only: dp, block_size
  implicit none (type, external)
  private
  public :: pair_kernel

  abstract interface
    pure subroutine pair_kernel(x, first, second)
      import :: dp, block_size
      implicit none (type, external)
      real(dp), intent(in) :: x(block_size)
      real(dp), intent(out) :: first(block_size), second(block_size)
    end subroutine pair_kernel

    pure subroutine wedge_kernel(r, angle, n, vb)
      import :: dp, block_size
      implicit none (type, external)
      real(dp), intent(in) :: r(block_size), angle(block_size), n(block_size)
      complex(dp), intent(out) :: vb(block_size)
    end subroutine wedge_kernel

    pure subroutine transition_kernel(root, ratio)
      import :: dp, block_size
      implicit none (type, external)
      real(dp), intent(in) :: root(block_size)
      complex(dp), intent(out) :: ratio(block_size)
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

    pure subroutine convolution_kernel(terms, echoes)
      import :: dp
      implicit none (type, external)
      complex(dp), contiguous, intent(inout) :: terms(:)
      complex(dp), contiguous, intent(in) :: echoes(:)
    end subroutine convolution_kernel
  end interface

  type, public :: kernel_set
    procedure(pair_kernel), pointer, nopass :: fresnel, hankel, sine_and_cosine
    procedure(wedge_kernel), pointer, nopass :: wedge
    procedure(transition_kernel), pointer, nopass :: transition
    procedure(series_kernel), pointer, nopass :: cosine_series
    procedure(product_kernel), pointer, nopass :: matrix_product
    procedure(elimination_kernel), pointer, nopass :: eliminate
    procedure(convolution_kernel), pointer, nopass :: add_echoes
  end type kernel_set

end module kernel_sets
