!> The routines that block_kernels.f90 offers, in whichever instruction set it was compiled.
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

    pure subroutine convolution_kernel(terms, echoes)
      import :: dp
      implicit none (type, external)
      complex(dp), contiguous, intent(inout) :: terms(:)
      complex(dp), contiguous, intent(in) :: echoes(:)
    end subroutine convolution_kernel
  end interface

  type, public :: kernel_set
    procedure(pair_kernel), pointer, nopass :: fresnel, hankel
    procedure(wedge_kernel), pointer, nopass :: wedge
    procedure(transition_kernel), pointer, nopass :: transition
    procedure(convolution_kernel), pointer, nopass :: add_echoes
  end type kernel_set

end module kernel_sets
