!> All that the mechanisms of DIELRHP need to know of one direction, computed once.
!>
!> The listing computes these in each subroutine, for its angle of incidence PHI and again for its
!> angle of observation PHS. The names and line numbers below are those for PHI.
module pyscatter_ray_directions
  use pyscatter_constants, only: dp
  use pyscatter_phasors, only: phasor, delay
  use pyscatter_sheet_pair, only: prepared_pair
  use pyscatter_kplusm, only: folded_angle, fold, split_value, scaled_split_value
  use pyscatter_transition_integrals, only: spectral_pole, make_pole, pole_pair_integral, &
                                            pole_integral
  implicit none (type, external)
  private
  public :: direction_at

  !> A direction of incidence or of observation.
  type, public :: ray_direction
    real(dp) :: degrees, half_cosine, half_sine, cosine  !! PHI, CPHI2, SPHI2, CPHI; lines 92 to 98
    complex(dp) :: lower_phase  !! PHASI, line 132: of the lower edge against the upper one
    ! The factors of single diffraction, each times cos(phi/2):
    complex(dp) :: electric  !! KPLUS2 sqrt(ETA1), line 199
    complex(dp) :: magnetic  !! KPLUS4 KPLUS6 sqrt(ETAM1)/SPHI, lines 201 and 203
    complex(dp) :: lower  !! KPLUS8 sqrt(ETAR), line 227
    ! From this direction, round one edge, to the other edge:
    complex(dp) :: via_upper  !! FFUN(PHI, PHI, 1), lines 472 to 492
    complex(dp) :: via_lower  !! FFUN(PHI, PHI, 2), lines 494 to 496
    type(spectral_pole) :: poles(2)  !! AL1 and AL2 = -pi/2 +- phi, lines 335 and 336
    complex(dp) :: pair_sum  !! FI(0, AL1, W) + FI(0, AL2, W), line 343
    complex(dp) :: single_sum  !! FI1(AL1, W) + FI1(AL2, W); line 436 has its negative
  end type ray_direction

contains

  elemental type(ray_direction) function direction_at(pair, degrees) result(direction)
    type(prepared_pair), intent(in) :: pair
    real(dp), intent(in) :: degrees

    call set_edge_factors(pair, degrees, direction)
    direction%poles = make_pole(pole_half_cosines(direction), pair%separation)
    direction%pair_sum = sum(pole_pair_integral(direction%poles, pair%far_pole))
    direction%single_sum = sum(pole_integral(direction%poles))
  end function direction_at

  !> The split functions of equations (6), (7), (11) and (16): FFUN, lines 463 to 498.
  pure subroutine set_edge_factors(pair, degrees, direction)
    type(prepared_pair), intent(in) :: pair
    real(dp), intent(in) :: degrees
    type(ray_direction), intent(out) :: direction
    type(folded_angle) :: folded
    complex(dp) :: half, electric, lower

    half = phasor(degrees/2)
    direction%degrees = degrees
    direction%half_cosine = half%re
    direction%half_sine = half%im
    direction%cosine = (half%re - half%im)*(half%re + half%im)
    direction%lower_phase = delay(pair%separation*2*half%re*half%im)

    folded = fold(degrees)
    electric = scaled_split_value(pair%electric, folded)
    lower = scaled_split_value(pair%lower, folded)
    direction%electric = electric*half%re
    direction%lower = lower*half%re
    ! cos(phi/2)/sin(phi) is finite edge-on; along the sheet the split functions vanish faster.
    direction%magnetic = 0
    if (half%im /= 0) direction%magnetic = scaled_split_value(pair%large_root, folded) &
                                           *split_value(pair%small_root, folded)*(0.5_dp/half%im)
    direction%via_lower = pair%lower_across*lower
    ! Edge-on this has a pole that the transition integrals cancel; see ray_pattern.
    direction%via_upper = pair%electric_across*electric
    if (half%re /= 0) direction%via_upper = direction%via_upper &
                                            + pair%magnetic_across*direction%magnetic*(1/half%re)
  end subroutine set_edge_factors

  !> cos(45 +- phi/2). On 90 and 270 degrees, the zero takes its sign from the side facing 180.
  pure function pole_half_cosines(direction) result(half_cosines)
    type(ray_direction), intent(in) :: direction
    real(dp) :: half_cosines(2)
    real(dp), parameter :: rounding = 4*epsilon(1.0_dp)

    associate (cosine => direction%half_cosine, sine => direction%half_sine)
      half_cosines = [cosine - sine, cosine + sine]/sqrt(2.0_dp)
      where (abs(half_cosines) < rounding) half_cosines = sign(0.0_dp, [-sine, sine])
    end associate
  end function pole_half_cosines

end module pyscatter_ray_directions
