  !> A short polynomial, unrolled so that the loop around it keeps its values in registers.
  pure real(dp) function horner(coefficients, x)
    real(dp), contiguous, intent(in) :: coefficients(:)  !! lowest power first
    real(dp), value, intent(in) :: x
    integer :: power

    horner = coefficients(size(coefficients))
    !GCC$ unroll 16
    do power = size(coefficients) - 1, 1, -1
      horner = horner*x + coefficients(power)
    end do
  end function horner
