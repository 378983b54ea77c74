!> The modes of a complex symmetric arrowhead matrix: a diagonal with one more row and column.
!>
!> LAPACK has only the general solver for it, which takes n**3 steps where these take n**2. Nor
!> does that keep the digits of eigenvalues that span 30 decades, or the vectors of close ones
!> orthogonal.
module pyscatter_arrowhead_modes
  use pyscatter_constants, only: dp
  implicit none (type, external)
  private
  public :: diagonalize_arrowhead

  real(dp), parameter :: eps = epsilon(1.0_dp)
  real(dp), parameter :: last_step = sqrt(eps)  ! relative; it leaves at most its square
  integer, parameter :: most_sweeps = 200

  !> An eigenvalue, as its distance from the nearest pole. So it keeps its digits however near.
  type :: root
    complex(dp) :: pole
    complex(dp) :: offset = 0
    logical :: is_settled = .false.
  end type root

contains

  !> The vectors are orthonormal without conjugation. No entry of the diagonal may be zero.
  pure subroutine diagonalize_arrowhead(diagonal, border, corner, values, vectors)
    complex(dp), intent(in) :: diagonal(:), border(:), corner
    complex(dp), intent(out) :: values(:), vectors(:, :)  !! one longer than the diagonal
    complex(dp), dimension(size(values)) :: poles, weights
    complex(dp) :: exact_border(size(border))
    type(root) :: roots(size(values))
    integer :: n, i, sweep

    ! The eigenvalues are the roots z of 1 + sum(weights/(poles - z)).
    n = size(diagonal)
    poles = [apart(diagonal), (0.0_dp, 0.0_dp)]
    weights(:n) = border**2/diagonal
    weights(n + 1) = corner - sum(weights(:n))
    ! A change below rounding keeps each root off its pole.
    where (size_of(weights) < eps**2*size_of(poles)) weights = eps**2*poles
    if (weights(n + 1) == 0) weights(n + 1) = eps*corner

    roots = [(root(poles(i)), i=1, n + 1)]
    do sweep = 1, most_sweeps
      do i = 1, n + 1
        if (.not. roots(i)%is_settled) roots(i) = improved(roots, i, poles, weights)
      end do
      if (all(roots%is_settled)) exit
    end do

    ! The border that has exactly these roots gives orthogonal vectors (Gu and Eisenstat, 1995).
    do i = 1, n
      exact_border(i) = sqrt(poles(i)*weight_of(roots, i, poles))
    end do
    where (real(exact_border*conjg(border)) < 0) exact_border = -exact_border
    values = roots%pole + roots%offset
    do i = 1, n + 1
      vectors(n + 1, i) = sqrt(last_entry_squared(roots, i, poles(:n)))
      vectors(:n, i) = vectors(n + 1, i)*(exact_border*inverse(beyond(roots(i), poles(:n))))
    end do
  end subroutine diagonalize_arrowhead

  !> One step of Aberth's (1973) method: Newton's method on the characteristic polynomial, with all
  !> the other roots divided out.
  !>
  !> The residual is 1 + sum(weights/(poles - z)) times the offset of z from its nearest pole, which
  !> removes that pole. The pull is the logarithmic slope of what turns the residual into that
  !> quotient: the other poles' factors over the other roots' factors.
  pure type(root) function improved(roots, own, poles, weights) result(next)
    type(root), contiguous, intent(in) :: roots(:)
    integer, intent(in) :: own
    complex(dp), contiguous, intent(in) :: poles(:), weights(:)
    complex(dp) :: offset, far_sum, far_slope, pull, term, residual, slope
    complex(dp), dimension(size(poles)) :: gaps, others
    real(dp) :: noise  ! the sum of the terms' sizes, which sets the rounding of far_sum
    logical :: is_settled
    real(dp) :: sizes(size(poles))
    integer :: nearest, i

    gaps = beyond(roots(own), poles)
    sizes = size_of(gaps)
    nearest = minloc(sizes, dim=1)
    offset = gaps(nearest)
    ! The divisions stand apart from the sums, so that they are vectorized.
    gaps = inverse(gaps)
    gaps(nearest) = 0
    others = beyond(roots(own), roots%pole) - roots%offset
    others = inverse(others)
    far_sum = 1
    far_slope = 0
    pull = 0
    noise = 1
    do i = 1, size(poles)
      term = weights(i)*gaps(i)
      far_sum = far_sum - term
      far_slope = far_slope + term*gaps(i)
      pull = pull + (gaps(i) - others(i))
      noise = noise + size_of(term)
    end do
    residual = offset*far_sum - weights(nearest)
    slope = far_sum + offset*far_slope
    is_settled = size_of(residual) < size_of(offset)*max(last_step*size_of(slope), 4*eps*noise)
    next = root(poles(nearest), offset - residual*inverse(slope + residual*pull), is_settled)
  end function improved

  !> The weight that a pole must have for these roots.
  pure complex(dp) function weight_of(roots, own, poles) result(weight)
    type(root), intent(in) :: roots(:)
    integer, intent(in) :: own
    complex(dp), intent(in) :: poles(:)
    complex(dp) :: gaps(size(poles))

    gaps = poles - poles(own)
    gaps(own) = 1
    weight = product(beyond(roots, poles(own))*inverse(gaps))
  end function weight_of

  !> Of the unit vector that belongs to one root: the product of that root's distances from the
  !> diagonal, over that of its distances from the other roots. Dividing the vector by its length
  !> would not do, because the sum of its complex squares cancels for a leaky mode.
  pure complex(dp) function last_entry_squared(roots, own, diagonal) result(square)
    type(root), intent(in) :: roots(:)
    integer, intent(in) :: own
    complex(dp), intent(in) :: diagonal(:)
    complex(dp) :: gaps(size(roots))

    gaps = beyond(roots(own), roots%pole) - roots%offset
    gaps(own) = gaps(size(roots))  ! the last root takes the place of this one
    square = product(beyond(roots(own), diagonal)*inverse(gaps(:size(diagonal))))
  end function last_entry_squared

  !> The same numbers, except that equal ones are moved apart by their last bits.
  pure function apart(numbers)
    complex(dp), intent(in) :: numbers(:)
    complex(dp) :: apart(size(numbers))
    integer :: i

    apart = numbers
    do i = 2, size(numbers)
      do while (any(apart(:i - 1) == apart(i)) .and. apart(i) /= 0)
        apart(i) = apart(i)*(1 + 2*eps)
      end do
    end do
  end function apart

  !> The eigenvalue minus the point, without losing the digits of its offset.
  elemental complex(dp) function beyond(eigenvalue, point)
    type(root), intent(in) :: eigenvalue
    complex(dp), intent(in) :: point

    beyond = (eigenvalue%pole - point) + eigenvalue%offset
  end function beyond

  !> 1/z, or 0 for z = 0. Unlike a division it has no branches, and so is vectorized.
  elemental complex(dp) function inverse(z)
    complex(dp), intent(in) :: z
    real(dp) :: factor

    factor = 1/(z%re**2 + z%im**2 + tiny(factor))
    inverse = cmplx(z%re*factor, -z%im*factor, dp)
  end function inverse

  !> Within a factor of sqrt(2) of abs(z), and much quicker.
  elemental real(dp) function size_of(z)
    complex(dp), intent(in) :: z

    size_of = abs(z%re) + abs(z%im)
  end function size_of

end module pyscatter_arrowhead_modes
