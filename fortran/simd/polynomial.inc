  !> A polynomial of any length, on a whole block.
  pure function polynomial(coefficients, x) result(values)
    real(dp), contiguous, intent(in) :: coefficients(:)  !! lowest power first
    real(dp), intent(in) :: x(block_size)
    real(dp) :: values(block_size)
    real(dp) :: partial(lanes)
    integer :: first, power

    do first = 1, block_size, lanes
      partial = coefficients(size(coefficients))
      do power = size(coefficients) - 1, 1, -1
        partial = partial*x(first:first + lanes - 1) + coefficients(power)
      end do
      values(first:first + lanes - 1) = partial
    end do
  end function polynomial
