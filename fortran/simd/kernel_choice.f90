!> The best build of the vector kernels that this processor can run.
module pyscatter_kernel_choice
  use, intrinsic :: iso_c_binding, only: c_int
  use pyscatter_kernel_sets, only: kernel_set
  use pyscatter_portable_loops, only: portable_set => all_kernels
  use pyscatter_avx2_loops, only: avx2_set => all_kernels
  use pyscatter_avx512_loops, only: avx512_set => all_kernels
  implicit none (type, external)
  private
  public :: best_build, chosen_kernels

  integer, parameter :: avx2 = 1, avx512 = 2  ! and 0 is the portable build

  interface
    pure integer(c_int) function best_build() bind(c, name="pyscatter_best_build")
      import :: c_int
      implicit none (type, external)
    end function best_build
  end interface

contains

  pure type(kernel_set) function chosen_kernels(highest_build) result(kernels)
    integer, intent(in) :: highest_build  !! lets a test run the plainer builds too

    select case (min(best_build(), highest_build))
    case (avx512)
      kernels = avx512_set()
    case (avx2)
      kernels = avx2_set()
    case default
      kernels = portable_set()
    end select
  end function chosen_kernels

end module pyscatter_kernel_choice
