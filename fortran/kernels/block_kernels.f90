!> The vector code: FRNELS, HANKEL, VB, FFCT and a cosine series on one block of arguments.
!>
!> The build compiles this file once per instruction set, renaming the module each time. Its loops
!> have a fixed length and blend the ranges of an approximation in place of branching, so that
!> they become vector code and a value does not depend on where it stands in an array.
module block_kernels
  use constants, only: dp, pi, degree, wavenumber, block_size
  use kernel_sets, only: kernel_set
  use listing_polynomials, only: fresnel_a, fresnel_b, fresnel_c, fresnel_d, &
                                 bessel_j1_series, bessel_y1_series, bessel_modulus, bessel_phase
  use matrix_kernels, only: matrix_product, eliminate, add_echoes
  use series_tables, only: transition_scale, transition_real, transition_imaginary
  implicit none (type, external)
  private
  public :: all_kernels

  integer, parameter :: lanes = 32  !! as many values as the vector registers hold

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

  !> Fresnel integrals C and S of sqrt(2/pi) x, by Boersma's polynomials; 0 for x <= 0 (FRNELS).
  pure subroutine fresnel_block(x, c, s)
    real(dp), intent(in) :: x(block_size)
    real(dp), intent(out) :: c(block_size), s(block_size)
    real(dp), dimension(block_size) :: sine, cosine
    real(dp) :: root, y, even, odd
    integer :: i

    call sine_and_cosine(x**2, sine, cosine)
    do i = 1, block_size
      root = max(x(i), 0.0_dp)/2
      root = min(root, 1/root)
      y = root**2
      even = root*blend(horner(fresnel_a, y), horner(fresnel_c, y), x(i), 2.0_dp)
      odd = root*blend(horner(fresnel_b, y), horner(fresnel_d, y), x(i), 2.0_dp)
      c(i) = blend(0.0_dp, 0.5_dp, x(i), 2.0_dp) + even*cosine(i) + odd*sine(i)
      s(i) = blend(0.0_dp, 0.5_dp, x(i), 2.0_dp) + even*sine(i) - odd*cosine(i)
    end do
  end subroutine fresnel_block

  !> J1 and Y1 by the polynomials 9.4.4 to 9.4.6 of Abramowitz and Stegun (HANKEL).
  pure subroutine hankel_block(x, j1, y1)
    real(dp), intent(in) :: x(block_size)  !! positive
    real(dp), intent(out) :: j1(block_size), y1(block_size)
    real(dp), parameter :: first_large = nearest(3.0_dp, 1.0_dp)
    real(dp), dimension(block_size) :: inverse, t, modulus, sine, cosine, small_j1, small_y1

    inverse = 1/x
    t = min(3*inverse, 1.0_dp)
    call sine_and_cosine(x + polynomial(bessel_phase, t), sine, cosine)
    modulus = polynomial(bessel_modulus, t)*sqrt(inverse)
    j1 = modulus*cosine
    y1 = modulus*sine
    if (all(x >= first_large)) return

    t = min(x**2*(1.0_dp/9), 1.0_dp)
    small_j1 = x*polynomial(bessel_j1_series, t)
    small_y1 = polynomial(bessel_y1_series, t)*inverse + 2/pi*log(max(x/2, tiny(x)))*small_j1
    j1 = blend(small_j1, j1, x, first_large)
    y1 = blend(small_y1, y1, x, first_large)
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
    real(dp), dimension(block_size) :: scale, mapped

    scale = 1/(root + transition_scale)
    mapped = (root - transition_scale)*scale
    ratio = cmplx(scale*polynomial(transition_real, mapped), &
                  scale*polynomial(transition_imaginary, mapped), dp)
  end subroutine transition_block

  !> The sum of coefficients(m) cos((m - 1) angle), by Horner's rule in exp(j angle).
  !>
  !> Clenshaw's recurrence would be half the work, but loses digits near 0 and 180 degrees.
  pure function cosine_series_block(coefficients, cosine, sine) result(values)
    real(dp), contiguous, intent(in) :: coefficients(:)
    real(dp), intent(in) :: cosine(block_size), sine(block_size)  !! of the angles
    real(dp) :: values(block_size)
    real(dp), dimension(lanes) :: re, im, next
    integer :: first, m

    do first = 1, block_size, lanes
      re = 0
      im = 0
      do m = size(coefficients), 1, -1
        next = re*cosine(first:first + lanes - 1) - im*sine(first:first + lanes - 1)
        im = re*sine(first:first + lanes - 1) + im*cosine(first:first + lanes - 1)
        re = next + coefficients(m)
      end do
      values(first:first + lanes - 1) = re
    end do
  end function cosine_series_block

  !> Sine and cosine, good to the rounding of the angle. The intrinsics fuse into a scalar call.
  pure subroutine sine_and_cosine(angle, sine, cosine)
    real(dp), intent(in) :: angle(block_size)  !! radians
    real(dp), intent(out) :: sine(block_size), cosine(block_size)
    integer :: power
    real(dp), parameter :: sine_series(*) = [((-1)**power/gamma(2.0_dp*power + 2), power=0, 9)]
    real(dp), parameter :: cosine_series(*) = [((-1)**power/gamma(2.0_dp*power + 1), power=0, 9)]
    ! Multiples of the short head of pi are exact.
    real(dp), parameter :: pi_head = anint(pi*2**20)/2**20
    real(dp), parameter :: pi_tail = (pi - pi_head) + sin(pi)
    real(dp) :: rest, half_turns, parity
    integer :: i

    do i = 1, block_size
      rest = max(-1e15_dp, min(angle(i), 1e15_dp))
      half_turns = nearest_whole(rest*(1/pi))
      rest = (rest - half_turns*pi_head) - half_turns*pi_tail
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

  !> below where x < boundary, otherwise above. Unlike merge, it has both computed first.
  elemental real(dp) function blend(below, above, x, boundary)
    real(dp), value, intent(in) :: below, above, x, boundary

    blend = merge(below, above, x < boundary)
  end function blend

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

  !> A polynomial of any length.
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

end module block_kernels
