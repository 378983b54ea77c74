!> How Simpson's rule fared on each panel, as plain numbers, since f2py passes no derived types.
module pyscatter_panel_numbers
  use pyscatter_constants, only: dp
  use pyscatter_surface_integral, only: panel_outcome
  implicit none (type, external)
  private
  public :: as_numbers, from_numbers

contains

  !> A column for each outcome.
  pure function as_numbers(outcomes) result(numbers)
    type(panel_outcome), intent(in) :: outcomes(:)
    real(dp) :: numbers(4, size(outcomes))

    numbers(1, :) = outcomes%halvings
    numbers(2, :) = outcomes%unsettled_point
    numbers(3, :) = outcomes%change(1)
    numbers(4, :) = outcomes%change(2)
  end function as_numbers

  pure function from_numbers(numbers) result(outcomes)
    real(dp), intent(in) :: numbers(:, :)
    type(panel_outcome) :: outcomes(size(numbers, 2))
    integer :: i

    do i = 1, size(outcomes)
      outcomes(i) = panel_outcome(nint(numbers(1, i)), nint(numbers(2, i)), numbers(3:, i))
    end do
  end function from_numbers

end module pyscatter_panel_numbers
