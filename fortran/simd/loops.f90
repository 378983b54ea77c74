!> Loops over the port's routines, and all the kernels of one instruction set.
!>
!> The build joins this file to those that it uses, so that the routines are inlined and the loops
!> become vector code. They are written with DO, because an array assignment makes a temporary.
module pyscatter_loops
  use pyscatter_constants, only: dp
  use pyscatter_cosine_sum, only: cosine_series_block
  use pyscatter_elementary, only: sine_and_cosine
  use pyscatter_ffct, only: ffct
  use pyscatter_frnels, only: frnels
  use pyscatter_hankel, only: hankel, hankel_above_3
  use pyscatter_kernel_sets, only: kernel_set
  use pyscatter_matrices, only: matrix_product, eliminate
  use pyscatter_vb, only: vb
  implicit none (type, external)
  private
  public :: all_kernels

contains

  pure type(kernel_set) function all_kernels() result(kernels)
    kernels%frnels => frnels_loop
    kernels%hankel => hankel_loop
    kernels%vb => vb_loop
    kernels%ffct => ffct_loop
    kernels%sine_and_cosine => sine_and_cosine_loop
    kernels%cosine_series => cosine_series_block
    kernels%matrix_product => matrix_product
    kernels%eliminate => eliminate
  end function all_kernels

  pure subroutine frnels_loop(x, c, s)
    real(dp), contiguous, intent(in) :: x(:)
    real(dp), contiguous, intent(out) :: c(:), s(:)
    integer :: i

    do i = 1, size(x)
      call frnels(c(i), s(i), x(i))
    end do
  end subroutine frnels_loop

  !> The range up to 3 has a scalar loop of its own. The C library's vector logarithm rounds
  !> otherwise than its scalar one, so a value would depend on its place in the array.
  pure subroutine hankel_loop(x, j1, y1)
    real(dp), contiguous, intent(in) :: x(:)
    real(dp), contiguous, intent(out) :: j1(:), y1(:)
    integer :: i

    do i = 1, size(x)
      call hankel_above_3(j1(i), y1(i), max(x(i), 3.0_dp))
    end do
    !GCC$ novector
    do i = 1, size(x)
      if (x(i) <= 3) call hankel(j1(i), y1(i), x(i))
    end do
  end subroutine hankel_loop

  pure subroutine vb_loop(r, angle, n, field)
    real(dp), contiguous, intent(in) :: r(:), angle(:), n(:)
    complex(dp), contiguous, intent(out) :: field(:)
    integer :: i

    do i = 1, size(r)
      field(i) = vb(r(i), angle(i), n(i))
    end do
  end subroutine vb_loop

  pure subroutine ffct_loop(x, transition)
    real(dp), contiguous, intent(in) :: x(:)
    complex(dp), contiguous, intent(out) :: transition(:)
    integer :: i

    do i = 1, size(x)
      transition(i) = ffct(x(i))
    end do
  end subroutine ffct_loop

  pure subroutine sine_and_cosine_loop(angle, sine, cosine)
    real(dp), contiguous, intent(in) :: angle(:)
    real(dp), contiguous, intent(out) :: sine(:), cosine(:)
    integer :: i

    do i = 1, size(angle)
      call sine_and_cosine(angle(i), sine(i), cosine(i))
    end do
  end subroutine sine_and_cosine_loop

end module pyscatter_loops
