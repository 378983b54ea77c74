!> The vector kernels of one instruction set, gathered for kernel_choice.f90.
module one_build_simd
  use echoes_simd, only: add_echoes
  use ffct_simd, only: transition_block
  use frnels_simd, only: fresnel_block
  use hankel_simd, only: hankel_block
  use kernel_sets, only: kernel_set
  use matrices_simd, only: matrix_product, eliminate
  use sines_simd, only: sine_and_cosine, cosine_series_block
  use vb_simd, only: wedge_block
  implicit none (type, external)
  private
  public :: all_kernels

contains

  pure type(kernel_set) function all_kernels() result(kernels)
    kernels%fresnel => fresnel_block
    kernels%hankel => hankel_block
    kernels%wedge => wedge_block
    kernels%transition => transition_block
    kernels%sine_and_cosine => sine_and_cosine
    kernels%cosine_series => cosine_series_block
    kernels%matrix_product => matrix_product
    kernels%eliminate => eliminate
    kernels%add_echoes => add_echoes
  end function all_kernels

end module one_build_simd
