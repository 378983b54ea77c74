!> FRNELS, HANKEL, VB and FFCT on one block of arguments.
!>
!> The build compiles this file once per instruction set, renaming the module each time. Its loops
!> have a fixed length and blend the ranges of an approximation in place of branching, so that
!> they become vector code and a value does not depend on where it stands in an array.
module block_kernels
  use constants, only: dp, pi, degree, wavenumber, block_size
  use listing_polynomials, only: fresnel_a, fresnel_b, fresnel_c, fresnel_d, &
                                 bessel_j1_series, bessel_y1_series, bessel_modulus, bessel_phase
  use series_tables, only: transition_scale, transition_real, transition_imaginary
  implicit none (type, external)
  private
  public :: fresnel_block, hankel_block, wedge_block, transition_block

contains

  !> Fresnel integrals C and S of sqrt(2/pi) x, by Boersma's polynomials; 0 for x <= 0 (FRNELS).
  pure subroutine fresnel_block(x, c, s)
    real(dp), intent(in) :: x(block_size)
    real(dp), intent(out) :: c(block_size), s(block_size)
    real(dp) :: sine(block_size), cosine(block_size), root, y, even, odd, limit
    logical :: small
    integer :: i

    call sine_and_cosine(x**2, sine, cosine)
    do i = 1, block_size
      small = x(i) < 2
      root = merge(max(x(i), 0.0_dp)/2, 2/max(x(i), 2.0_dp), small)
      y = root**2
      even = merge(horner(fresnel_a, y), horner(fresnel_c, y), small)*root
      odd = merge(horner(fresnel_b, y), horner(fresnel_d, y), small)*root
      limit = merge(0.0_dp, 0.5_dp, small)
      c(i) = limit + even*cosine(i) + odd*sine(i)
      s(i) = limit + even*sine(i) - odd*cosine(i)
    end do
  end subroutine fresnel_block

  !> J1 and Y1 by the polynomials 9.4.4 to 9.4.6 of Abramowitz and Stegun (HANKEL).
  pure subroutine hankel_block(x, j1, y1)
    real(dp), intent(in) :: x(block_size)  !! positive
    real(dp), intent(out) :: j1(block_size), y1(block_size)
    real(dp), dimension(block_size) :: inverse, phase, sine, cosine
    real(dp) :: modulus, square, small_j1, small_y1
    integer :: i

    do i = 1, block_size
      inverse(i) = 1/x(i)
      phase(i) = x(i) + horner(bessel_phase, min(3*inverse(i), 1.0_dp))
    end do
    call sine_and_cosine(phase, sine, cosine)
    do i = 1, block_size
      modulus = horner(bessel_modulus, min(3*inverse(i), 1.0_dp))*sqrt(inverse(i))
      j1(i) = modulus*cosine(i)
      y1(i) = modulus*sine(i)
    end do
    if (all(x > 3)) return
    do i = 1, block_size
      square = min(x(i)**2, 9.0_dp)*(1.0_dp/9)
      small_j1 = x(i)*horner(bessel_j1_series, square)
      small_y1 = horner(bessel_y1_series, square)*inverse(i) + 2/pi*log(x(i)/2)*small_j1
      j1(i) = merge(j1(i), small_j1, x(i) > 3)
      y1(i) = merge(y1(i), small_y1, x(i) > 3)
    end do
  end subroutine hankel_block

  !> The wedge diffraction function of Tsai and Rudduck (1968), built on FRNELS (VB).
  pure subroutine wedge_block(r, angle, n, vb)
    real(dp), intent(in) :: r(block_size)  !! distance from the edge, wavelengths
    real(dp), intent(in) :: angle(block_size)  !! degrees
    real(dp), intent(in) :: n(block_size)  !! exterior angle of the wedge over pi
    complex(dp), intent(out) :: vb(block_size)

    vb = wedge_term(r, 180 + angle, n) + wedge_term(r, 180 - angle, n)
  end subroutine wedge_block

  !> One of the two terms of VB.
  pure function wedge_term(r, past_boundary, n) result(term)
    real(dp), intent(in) :: r(block_size), n(block_size)
    real(dp), intent(in) :: past_boundary(block_size)  !! degrees from the term's shadow boundary
    complex(dp) :: term(block_size)
    real(dp), dimension(block_size) :: half, half_sine, sine, cosine, weight, argument, c, s

    ! The listing's 1 + cos cancels beside a boundary; the sine of the half angle does not.
    half = (past_boundary - 360*n*nearest_whole(past_boundary/(360*n)))*(degree/2)
    call sine_and_cosine(half, half_sine, cosine)
    call sine_and_cosine(half/n, sine, cosine)
    ! Exactly on the boundary, take the limit from the shadow.
    weight = merge(-n, abs(half_sine)*cosine/sine, half == 0)/(sqrt(2.0_dp)*n)
    argument = sqrt(2*wavenumber*r)*abs(half_sine)
    call fresnel_block(argument, c, s)
    call sine_and_cosine(argument**2 - wavenumber*r - 3*pi/4, sine, cosine)
    term = cmplx(weight*cosine, weight*sine, dp)*cmplx(0.5_dp - c, s - 0.5_dp, dp)
  end function wedge_term

  !> F(root**2)/root, where F is the transition function of Kouyoumjian and Pathak (FFCT).
  pure subroutine transition_block(root, ratio)
    real(dp), intent(in) :: root(block_size)  !! zero or positive
    complex(dp), intent(out) :: ratio(block_size)
    real(dp) :: scale, mapped
    integer :: i

    do i = 1, block_size
      scale = 1/(root(i) + transition_scale)
      mapped = (root(i) - transition_scale)*scale
      ratio(i) = cmplx(scale*split_horner(transition_real, mapped), &
                       scale*split_horner(transition_imaginary, mapped), dp)
    end do
  end subroutine transition_block

  !> Sine and cosine, good to the rounding of the angle. The intrinsics fuse into a scalar call.
  pure subroutine sine_and_cosine(angle, sine, cosine)
    real(dp), intent(in) :: angle(block_size)  !! radians
    real(dp), intent(out) :: sine(block_size), cosine(block_size)
    integer :: i, power
    real(dp), parameter :: sine_series(*) = [((-1)**power/gamma(2.0_dp*power + 2), power=0, 9)]
    real(dp), parameter :: cosine_series(*) = [((-1)**power/gamma(2.0_dp*power + 1), power=0, 9)]
    ! Multiples of the short head of pi are exact.
    real(dp), parameter :: pi_head = anint(pi*2**20)/2**20
    real(dp), parameter :: pi_tail = (pi - pi_head) + sin(pi)
    real(dp) :: bounded, half_turns, rest, parity

    do i = 1, block_size
      bounded = max(-1e15_dp, min(angle(i), 1e15_dp))
      half_turns = nearest_whole(bounded*(1/pi))
      rest = (bounded - half_turns*pi_head) - half_turns*pi_tail
      parity = 1 - 2*abs(half_turns - 2*nearest_whole(half_turns/2))
      sine(i) = horner(sine_series, rest**2)*(parity*rest)
      cosine(i) = horner(cosine_series, rest**2)*parity
    end do
  end subroutine sine_and_cosine

  !> anint for |x| < 2**51. Adding a huge number rounds the fraction away, and vectorizes.
  elemental real(dp) function nearest_whole(x)
    real(dp), intent(in) :: x
    real(dp), parameter :: no_fraction = 1.5_dp*2.0_dp**52

    nearest_whole = (x + no_fraction) - no_fraction
  end function nearest_whole

  pure real(dp) function horner(coefficients, x)
    real(dp), intent(in) :: coefficients(:)  !! lowest power first
    real(dp), intent(in) :: x
    integer :: power

    horner = coefficients(size(coefficients))
    !GCC$ unroll 32
    do power = size(coefficients) - 1, 1, -1
      horner = horner*x + coefficients(power)
    end do
  end function horner

  !> Horner's rule on even and odd powers apart, which halves a long chain of dependent steps.
  pure real(dp) function split_horner(coefficients, x)
    real(dp), intent(in) :: coefficients(:), x

    split_horner = horner(coefficients(1::2), x**2) + x*horner(coefficients(2::2), x**2)
  end function split_horner

end module block_kernels
