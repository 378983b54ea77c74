!> The old routines for Fortran programs, in real64, with the old order of arguments and old units.
!>
!> Outside its range a routine gives NaN. The mathematics is in the files that this module uses.
module pyscatter
  use pyscatter_constants, only: dp, degree, infinity, complex_nan, not_a_number
  use pyscatter_ffct, only: unchecked_ffct => ffct
  use pyscatter_frnels, only: unchecked_frnels => frnels
  use pyscatter_hankel, only: unchecked_hankel => hankel
  use pyscatter_kplusm, only: fold, prepare_split, split_value
  use pyscatter_psipi, only: unchecked_psipi => psipi
  use pyscatter_surface_integral, only: flap_geometry, panel_outcome, integrand_sum, integrate_panel
  use pyscatter_transition_integrals, only: spectral_pole, pole_at, pole_integral, &
                                            pole_pair_integral, pole_pair_transition
  use pyscatter_vb, only: unchecked_vb => vb
  implicit none (type, external)
  private
  public :: vb, frnels, hankel, ffct, fi, fip, fi1, kplusm, psipi, fnctn, zintg

  interface fnctn
    module procedure fnctn_at_points, fnctn_at_point
  end interface fnctn

  interface zintg
    module procedure zintg_at_points, zintg_at_point
  end interface zintg

  ! pyscatter/special.py has the same limits.
  real(dp), parameter :: largest_phase = 1e9_dp  ! beyond it, rounding blurs a phase
  real(dp), parameter :: longest = 1e5_dp  ! wavelengths
  real(dp), parameter :: least_distance = 1e-30_dp
  real(dp), parameter :: largest_index = 2.00002_dp  ! 2 pi/pi, if each pi has six digits or more
  real(dp), parameter :: largest_psipi_argument = 1000
  real(dp), parameter :: largest = 1e300_dp  ! of the other arguments, so that nothing overflows

contains

  !> The field that a conducting wedge diffracts from a plane wave.
  elemental complex(dp) function vb(r, angle, n)
    real(dp), intent(in) :: r  !! distance from the edge, 0 to 1e8 wavelengths
    real(dp), intent(in) :: angle  !! degrees, up to 1e9 in size
    real(dp), intent(in) :: n  !! exterior angle over pi, from 1e-9 to 2, which is a half plane

    vb = complex_nan
    if (within(r, 0.0_dp, largest_phase/10) .and. at_most(angle, largest_phase) &
        .and. within(n, 1/largest_phase, largest_index)) vb = unchecked_vb(r, angle, min(n, 2.0_dp))
  end function vb

  !> c + j s = sqrt(2/pi) times the integral of exp(j t**2) from 0 to x, or 0 for a negative x.
  elemental subroutine frnels(c, s, x)
    real(dp), intent(out) :: c, s
    real(dp), intent(in) :: x

    c = not_a_number
    s = not_a_number
    if (at_most(x, huge(x))) call unchecked_frnels(c, s, x)
  end subroutine frnels

  !> The Bessel functions J1 and Y1.
  elemental subroutine hankel(j1, y1, x)
    real(dp), intent(out) :: j1, y1
    real(dp), intent(in) :: x  !! positive, up to 1e9

    j1 = not_a_number
    y1 = not_a_number
    if (within(x, tiny(x), largest_phase)) call unchecked_hankel(j1, y1, x)
  end subroutine hankel

  !> The transition function of Kouyoumjian and Pathak.
  elemental complex(dp) function ffct(x)
    real(dp), intent(in) :: x  !! zero or positive

    ffct = complex_nan
    if (within(x, 0.0_dp, huge(x))) ffct = unchecked_ffct(x)
  end function ffct

  !> The integral for a ray that passes two poles. It is infinite if both lie at pi, or -pi.
  elemental complex(dp) function fi(alpha1, alpha2, w)
    real(dp), intent(in) :: alpha1, alpha2  !! radians
    real(dp), intent(in) :: w  !! separation of the edges: positive, up to 1e5 wavelengths
    type(spectral_pole) :: poles(2)

    fi = complex_nan
    if (.not. (is_pole(alpha1, w) .and. is_pole(alpha2, w))) return
    poles = pole_at([alpha1, alpha2]/degree, w)
    fi = infinity
    if (any(poles%root > 0)) fi = pole_pair_integral(poles(1), poles(2))
  end function fi

  !> fi times cos(alpha1/2) cos(alpha2/2).
  elemental complex(dp) function fip(alpha1, alpha2, w)
    real(dp), intent(in) :: alpha1, alpha2, w  !! as for fi

    fip = complex_nan
    if (.not. (is_pole(alpha1, w) .and. is_pole(alpha2, w))) return
    fip = pole_pair_transition(pole_at(alpha1/degree, w), pole_at(alpha2/degree, w))
  end function fip

  !> The integral for a ray that passes one pole.
  elemental complex(dp) function fi1(alpha, w)
    real(dp), intent(in) :: alpha, w  !! as for fi

    fi1 = complex_nan
    if (is_pole(alpha, w)) fi1 = pole_integral(pole_at(alpha/degree, w))
  end function fi1

  !> The Wiener-Hopf split function K+ of a sheet, on the passive branch.
  elemental complex(dp) function kplusm(phi, eta)
    real(dp), intent(in) :: phi  !! radians
    complex(dp), intent(in) :: eta

    kplusm = complex_nan
    if (.not. all(at_most([phi, eta%re, eta%im], largest))) return
    kplusm = split_value(prepare_split(eta, (1.0_dp, 0.0_dp), passive=.true.), fold(phi/degree))
  end function kplusm

  !> Maliuzhinets's half-plane function.
  elemental complex(dp) function psipi(z)
    complex(dp), intent(in) :: z  !! radians, up to 1000 in modulus

    psipi = complex_nan
    if (.not. all(at_most([z%re, z%im], largest))) return
    if (abs(z) <= largest_psipi_argument) psipi = unchecked_psipi(z)
  end function psipi

  !> What the plane of the flaps' edges radiates from yp to the points (distance, y).
  pure function fnctn_at_points(yp, y, width, flap, distance) result(values)
    real(dp), intent(in) :: yp, y(:), width, flap, distance  !! wavelengths, up to 1e5 in size
    complex(dp), allocatable :: values(:)

    allocate (values(size(y)), source=complex_nan)
    if (.not. is_card([yp, y], width, flap, distance)) return
    values = integrand_sum(flap_geometry(width, flap, distance), y, [yp])
  end function fnctn_at_points

  elemental function fnctn_at_point(yp, y, width, flap, distance) result(field)
    real(dp), intent(in) :: yp, y, width, flap, distance
    complex(dp) :: field, values(1)

    values = fnctn_at_points(yp, [y], width, flap, distance)
    field = values(1)
  end function fnctn_at_point

  !> The integral of fnctn from yp = lower to upper. Simpson's rule tests the points y together.
  pure function zintg_at_points(lower, upper, y, width, flap, distance) result(values)
    real(dp), intent(in) :: lower, upper, y(:), width, flap, distance  !! as for fnctn
    complex(dp), allocatable :: values(:)
    type(panel_outcome) :: outcome

    allocate (values(size(y)), source=complex_nan)
    if (.not. is_card([lower, upper, y], width, flap, distance)) return
    call integrate_panel(flap_geometry(width, flap, distance), y, [lower, upper], values, outcome)
  end function zintg_at_points

  elemental function zintg_at_point(lower, upper, y, width, flap, distance) result(field)
    real(dp), intent(in) :: lower, upper, y, width, flap, distance
    complex(dp) :: field, values(1)

    values = zintg_at_points(lower, upper, [y], width, flap, distance)
    field = values(1)
  end function zintg_at_point

  pure logical function is_pole(alpha, w)
    real(dp), intent(in) :: alpha, w

    is_pole = at_most(alpha, largest) .and. within(w, tiny(w), longest)
  end function is_pole

  pure logical function is_card(positions, width, flap, distance)
    real(dp), intent(in) :: positions(:), width, flap, distance

    is_card = all(at_most(positions, longest)) .and. within(width, tiny(width), longest) &
              .and. within(flap, 0.0_dp, longest) .and. within(distance, least_distance, longest)
  end function is_card

  elemental logical function at_most(x, size)
    real(dp), intent(in) :: x, size

    at_most = within(x, -size, size)
  end function at_most

  !> False for NaN, which is tested first because to order it is an invalid operation.
  elemental logical function within(x, lowest, highest)
    real(dp), intent(in) :: x, lowest, highest

    within = .false.
    if (x == x) within = x >= lowest .and. x <= highest
  end function within

end module pyscatter
