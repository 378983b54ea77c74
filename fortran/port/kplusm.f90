!> COMPLEX FUNCTION KPLUSM (PHI, ETA, IUD, SB0)
!>
!> The Wiener-Hopf split function K+ of a sheet. Its listing is lost. Volakis always calls it with
!> a real PHI, IUD = 0 and SB0 = 1, and that call is here
!>
!>     split_value(prepare_split(eta, 1, passive), fold(phi)),
!>
!> with phi in degrees. The work on eta, which includes the lost HEE, is then done once for a sheet.
!>
!> K+(phi) K+(pi - phi) = sin(phi)/(1 + eta sin(phi)). With sin(theta) = 1/eta,
!>   sqrt(eta) K+ = sin(phi/2) M(phi - theta)/(sin((phi + theta)/2) M(phi + theta)).
module pyscatter_kplusm
  use pyscatter_constants, only: dp, pi, degree
  use pyscatter_psipi, only: complex_angle, m_in_strip
  use pyscatter_phasors, only: phasor
  implicit none (type, external)
  private
  public :: prepare_split, fold, split_value, scaled_split_value, split_values

  !> All that K+ needs to know of eta.
  type, public :: split_function
    private
    logical :: transparent  !! eta = 0
    logical :: conducting  !! eta is infinite
    type(complex_angle) :: theta
    complex(dp) :: inverse_root  !! 1/sqrt(eta), on the branch of theta
  end type split_function

  !> A real angle brought into 0 to pi, where K+(2 pi - phi) = K+(phi) leaves K+ unchanged.
  type, public :: folded_angle
    private
    real(dp) :: radians, half_cosine, half_sine
  end type folded_angle

contains

  !> The split function for eta = numerator/denominator, either of which may be zero.
  pure type(split_function) function prepare_split(numerator, denominator, passive) result(split)
    complex(dp), intent(in) :: numerator, denominator
    logical, intent(in) :: passive  !! for Re eta < 0: choose Im cos(theta) < 0, not the principal
    real(dp), parameter :: negligible = 1e-200_dp
    complex(dp) :: sine, theta

    split%transparent = abs(numerator) <= negligible*abs(denominator)
    split%conducting = denominator == 0
    sine = 0
    if (.not. split%transparent) sine = denominator/numerator
    ! A real eta may lie on a branch cut; the sign of a zero must not choose the side.
    if (sine%im == 0) sine%im = sign(0.0_dp, -1.0_dp)
    theta = asin(sine)
    split%theta = complex_angle(theta, cos(theta/2), sin(theta/2))
    split%inverse_root = sqrt(sine)
    if (passive .and. sine%re < 0 .and. sine%im > 0) then
      split%theta = complex_angle(-pi - theta, -sin(theta/2), -cos(theta/2))
      split%inverse_root = -split%inverse_root
    end if
  end function prepare_split

  elemental type(folded_angle) function fold(phi) result(folded)
    real(dp), intent(in) :: phi  !! degrees
    real(dp) :: reduced
    complex(dp) :: half

    reduced = abs(phi)
    if (reduced > 360) reduced = modulo(reduced, 360.0_dp)
    reduced = min(reduced, 360 - reduced)
    half = phasor(reduced/2)
    folded = folded_angle(reduced*degree, half%re, half%im)
  end function fold

  !> K+ for each pair of an angle and a finite eta. A run of equal etas is prepared once.
  pure subroutine split_values(phi, eta, passive, values)
    real(dp), intent(in) :: phi(:)  !! degrees
    complex(dp), intent(in) :: eta(:)
    logical, intent(in) :: passive
    complex(dp), intent(out) :: values(:)
    type(split_function) :: split
    integer :: i

    do i = 1, size(phi)
      if (i == 1 .or. eta(i) /= eta(max(i - 1, 1))) then
        split = prepare_split(eta(i), (1.0_dp, 0.0_dp), passive)
      end if
      values(i) = split_value(split, fold(phi(i)))
    end do
  end subroutine split_values

  !> K+(phi, eta)
  elemental complex(dp) function split_value(split, phi)
    type(split_function), intent(in) :: split
    type(folded_angle), intent(in) :: phi

    if (split%transparent) then
      split_value = sqrt(2.0_dp)*phi%half_sine
    else
      split_value = scaled_split_value(split, phi)*split%inverse_root
    end if
  end function split_value

  !> sqrt(eta) K+(phi, eta), which is 1 for a conductor.
  elemental complex(dp) function scaled_split_value(split, phi) result(scaled)
    type(split_function), intent(in) :: split
    type(folded_angle), intent(in) :: phi
    type(complex_angle) :: behind, ahead
    complex(dp) :: exponent(2), above(2), below(2)

    if (split%conducting) then
      scaled = 1
    else if (split%transparent .or. phi%half_sine == 0) then
      scaled = 0
    else
      behind = shifted(phi, split%theta, -1.0_dp)
      ahead = shifted(phi, split%theta, 1.0_dp)
      call m_function(behind, exponent(1), above(1), below(1))
      call m_function(ahead, exponent(2), above(2), below(2))
      scaled = phi%half_sine*exp(exponent(1) - exponent(2)) &
               *((above(1)*below(2))/(below(1)*above(2)))/ahead%half_sine
    end if
  end function scaled_split_value

  !> phi + direction theta, by the addition formulas.
  pure type(complex_angle) function shifted(phi, theta, direction)
    type(folded_angle), intent(in) :: phi
    type(complex_angle), intent(in) :: theta
    real(dp), intent(in) :: direction  !! 1 or -1

    shifted%radians = phi%radians + direction*theta%radians
    shifted%half_cosine = phi%half_cosine*theta%half_cosine &
                          - (direction*phi%half_sine)*theta%half_sine
    shifted%half_sine = phi%half_sine*theta%half_cosine &
                        + (direction*phi%half_cosine)*theta%half_sine
  end function shifted

  !> M(z) = exp(exponent) above/below, for -pi <= Re z <= 2 pi.
  pure subroutine m_function(z, exponent, above, below)
    type(complex_angle), intent(in) :: z
    complex(dp), intent(out) :: exponent, above, below
    type(complex_angle) :: reduced
    complex(dp) :: cosine

    reduced = left_of_centre(z)
    if (reduced%radians%re >= 0) then
      call m_in_strip(reduced, exponent, below)
      above = 1
    else
      cosine = reduced%half_cosine
      reduced = left_of_centre(complex_angle(-reduced%radians, cosine, -reduced%half_sine))
      call m_in_strip(reduced, exponent, above)
      exponent = -exponent
      below = cosine
    end if
  end subroutine m_function

  !> z or pi - z, whichever has Re <= pi/2. M is the same at both.
  pure type(complex_angle) function left_of_centre(z) result(left)
    type(complex_angle), intent(in) :: z

    left = z
    if (z%radians%re > pi/2) left = complex_angle(pi - z%radians, z%half_sine, z%half_cosine)
  end function left_of_centre

end module pyscatter_kplusm
