  !> anint for |x| < 2**51. Adding a huge number rounds the fraction away, and vectorizes.
  elemental real(dp) function nearest_whole(x)
    real(dp), intent(in) :: x
    real(dp), parameter :: no_fraction = 1.5_dp*2.0_dp**52

    nearest_whole = (x + no_fraction) - no_fraction
  end function nearest_whole
