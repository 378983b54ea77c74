!> The modes of two complex symmetric matrices that are diagonal but for a few rows and columns.
module pyscatter_pencils
  use pyscatter_arrowhead_modes, only: diagonalize_arrowhead
  use pyscatter_constants, only: dp
  implicit none (type, external)
  private
  public :: diagonalize_pencil

contains

  !> Find the V with V stiffness V^T = 1 and V mass V^T = diag(values). A row of V is a mode.
  !>
  !> The links are the unknowns that join the others, in their order along a line. Each in turn
  !> mixes only the modes that it touches, so no rounding leaks between separate parts.
  pure subroutine diagonalize_pencil(stiffness, mass, links, values, modes, duals)
    complex(dp), contiguous, intent(in) :: stiffness(:, :), mass(:, :)
    integer, intent(in) :: links(:)
    complex(dp), contiguous, intent(out) :: values(:), modes(:, :)
    complex(dp), contiguous, intent(out) :: duals(:, :)  !! V stiffness
    integer :: i, stride

    values = 0
    modes = 0
    do i = 1, size(values)
      if (any(links == i)) cycle
      values(i) = mass(i, i)/stiffness(i, i)
      modes(i, i) = 1/sqrt(stiffness(i, i))
    end do
    ! Every other link first, and so on: all but the last few then join short pieces.
    stride = 1
    do while (stride <= size(links))
      do i = stride, size(links), 2*stride
        call add_link(stiffness(:, links(i)), mass(:, links(i)), links(i), values, modes)
      end do
      stride = 2*stride
    end do
    do i = 1, size(values)
      duals(:, i) = times(modes, stiffness(:, i))
    end do
  end subroutine diagonalize_pencil

  !> Add one unknown to the modes found so far.
  !>
  !> Gram-Schmidt's step makes it orthonormal to them in the stiffness. The mass is then diagonal
  !> but for the link's row and column: an arrowhead, whose eigenvectors mix the modes anew.
  pure subroutine add_link(stiffness, mass, link, values, modes)
    complex(dp), contiguous, intent(in) :: stiffness(:), mass(:)  !! the link's columns
    integer, intent(in) :: link
    complex(dp), contiguous, intent(inout) :: values(:), modes(:, :)
    complex(dp), dimension(size(values)) :: overlaps, masses, border, own
    complex(dp), allocatable :: mixed_values(:), rotation(:, :)
    complex(dp) :: norm, corner
    integer, allocatable :: touched(:), mixed(:)
    integer :: i

    ! The link's new function is (its own unknown - sum(overlaps*modes))/norm.
    overlaps = times(modes, stiffness)
    masses = times(modes, mass)
    norm = sqrt(stiffness(link) - sum(overlaps**2))
    border = masses - values*overlaps
    corner = (mass(link) - sum(overlaps*(masses + border)))/norm**2
    own = 0
    own(link) = 1
    do i = 1, size(values)
      if (overlaps(i) /= 0) own = own - overlaps(i)*modes(i, :)
    end do
    modes(link, :) = own*(1/norm)

    ! A mode that shares no mass with that function stays as it is.
    touched = pack([(i, i=1, size(values))], border /= 0)
    mixed = [touched, link]
    allocate (mixed_values(size(mixed)), rotation(size(mixed), size(mixed)))
    call diagonalize_arrowhead(values(touched), border(touched)*(1/norm), corner, mixed_values, &
                               rotation)
    values(mixed) = mixed_values
    rotation = transpose(rotation)
    do i = 1, size(values)
      modes(mixed, i) = times(rotation, modes(mixed, i))
    end do
  end subroutine add_link

  !> matmul, for a vector that is mostly zeros.
  pure function times(matrix, vector)
    complex(dp), contiguous, intent(in) :: matrix(:, :), vector(:)
    complex(dp) :: times(size(matrix, 1))
    integer :: i

    times = 0
    do i = 1, size(vector)
      if (vector(i) /= 0) times = times + matrix(:, i)*vector(i)
    end do
  end function times

end module pyscatter_pencils
