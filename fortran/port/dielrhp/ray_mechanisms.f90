!> The ten mechanisms of DIELRHP (Volakis, sections III to VII), as the listing computes them.
!>
!> Edge 1 is the upper one; a name lists the edges that the ray meets, last first. The values here
!> leave out the phase of the lower edge against the upper one.
!>
!>     listing                 lines       here
!>     PHS, PHI                            out, in
!>     HZ1, HZ2                131, 134    mechanisms 1 and 2
!>     HZ21, HZ12              140, 147    21 and 12
!>     HZ121, HZ212            153, 157    121 and 212
!>     HZ421, HZ412            141, 149    2121 and 1212
!>     HZ51, HZ52              154, 158    12121 and 21212
!>     the sum of four FIs     339, 340    coupled
!>     S1, S2                              left out, since they are always 1
!>
!> The listing writes a direction's poles now as -pi/2 +- PHI, now as +-(3 pi/2 +- PHI). The two
!> differ by a whole turn, which reverses cos(AL/2), and with it FI and FI1. Here all poles have the
!> first form. DOUB21 and QUAD have the second at one end of the ray only, and that is where the
!> minus signs of double and quadruple come from. Those of the other rays stand in the listing.
!>
!> The components of pair and of a direction are named in sheet_pair.f90 and ray_directions.f90.
module pyscatter_ray_mechanisms
  use pyscatter_constants, only: dp
  use pyscatter_ray_directions, only: ray_direction
  use pyscatter_sheet_pair, only: prepared_pair, edge_factor
  use pyscatter_transition_integrals, only: pole_pair_integral
  implicit none (type, external)
  private
  public :: single_numerators, multiple_diffraction

contains

  !> Mechanisms 1 and 2 times cos(phi) + cos(phi0): equations (10a) and (13a).
  !>
  !> HZ1M, lines 190 to 217, and HZ1R, lines 219 to 236.
  pure function single_numerators(pair, out, in) result(numerators)
    type(prepared_pair), intent(in) :: pair
    type(ray_direction), intent(in) :: out, in  !! observation and incidence
    complex(dp) :: numerators(2)

    numerators(1) = out%electric*in%electric - pair%root_scale*out%magnetic*in%magnetic &
                    *(pair%magnetic_admittance - pair%normal_admittance*(out%cosine*in%cosine))
    numerators(2) = out%lower*in%lower
    numerators = -4*edge_factor*numerators
  end function single_numerators

  !> Mechanisms 21, 12, 121, 212, 2121, 1212, 12121 and 21212.
  pure function multiple_diffraction(pair, out, in, error) result(fields)
    type(prepared_pair), intent(in) :: pair
    type(ray_direction), intent(in) :: out, in  !! observation and incidence
    real(dp), intent(in), optional :: error  !! of the sum over the poles, for the error model
    complex(dp) :: fields(8)
    complex(dp) :: coupled, boundary

    coupled = sum(pole_pair_integral(out%poles, in%poles(1))) &
              + sum(pole_pair_integral(out%poles, in%poles(2)))
    if (present(error)) coupled = coupled + error
    ! FI(AL, 0, W), which stands in for the factor of equation (29). Lines 370 to 376 pick its sign
    ! by the angle of observation alone, and reverse it for rays that start at the lower edge.
    boundary = merge(pair%boundary_integral, -pair%boundary_integral, out%degrees >= 90)

    fields(1) = double(pair, out, in, coupled)
    fields(2) = double(pair, in, out, coupled)
    fields(3) = triple_upper(pair, out, in, coupled)
    fields(4) = triple_lower(pair, out, in, coupled)
    fields(5) = quadruple(pair, out, in, coupled, boundary)
    fields(6) = quadruple(pair, in, out, coupled, -boundary)
    fields(7) = pair%upper_from_below*pair%lower_turn**2*out%via_upper*in%via_upper &
                *quintuple(pair, out, in, coupled, boundary)
    ! Lines 416 and 417 take the end factors of this ray at 90 degrees, not at phi and phi0.
    fields(8) = pair%upper_from_above**2*pair%lower_turn**3 &
                *quintuple(pair, in, out, coupled, -boundary)
  end function multiple_diffraction

  !> DOUB21, lines 238 to 275: equations (17) and (18b).
  pure complex(dp) function double(pair, lower_end, upper_end, coupled)
    type(prepared_pair), intent(in) :: pair
    type(ray_direction), intent(in) :: lower_end, upper_end
    complex(dp), intent(in) :: coupled  !! I over the four pairs of poles

    double = -pair%hop*pair%even_bounces*lower_end%via_lower*upper_end%via_upper*coupled
  end function double

  !> TRIP1, lines 277 to 307: equation (30).
  pure complex(dp) function triple_upper(pair, out, in, coupled)
    type(prepared_pair), intent(in) :: pair
    type(ray_direction), intent(in) :: out, in
    complex(dp), intent(in) :: coupled

    triple_upper = -pair%hop**2*pair%lower_turn*out%via_upper*in%via_upper &
                   *(pair%plane_wave_part*coupled + out%pair_sum*in%pair_sum)
  end function triple_upper

  !> TRIP2, lines 309 to 349: equation (32). Its plane-wave part is RMM, and so needs M >= 3.
  pure complex(dp) function triple_lower(pair, out, in, coupled)
    type(prepared_pair), intent(in) :: pair
    type(ray_direction), intent(in) :: out, in
    complex(dp), intent(in) :: coupled

    triple_lower = pair%hop*out%via_lower*in%via_lower &
                   *(pair%odd_bounces*coupled &
                     - pair%hop*pair%upper_from_below*out%pair_sum*in%pair_sum)
  end function triple_lower

  !> QUAD, lines 351 to 393: equation (36), with the factor 2 of line 381 on its first term.
  pure complex(dp) function quadruple(pair, lower_end, upper_end, coupled, boundary)
    type(prepared_pair), intent(in) :: pair
    type(ray_direction), intent(in) :: lower_end, upper_end
    complex(dp), intent(in) :: coupled, boundary

    associate (plane => pair%plane_wave_part)
      quadruple = -pair%hop**3*pair%upper_from_below*pair%lower_turn &
                  *lower_end%via_lower*upper_end%via_upper &
                  *(2*plane*lower_end%pair_sum*upper_end%pair_sum + plane**2*coupled &
                    + lower_end%pair_sum*rediffracted(pair, upper_end, boundary))
    end associate
  end function quadruple

  !> QUINT1, lines 395 to 456: equation (42), without the edge factors of lines 410 to 420.
  pure complex(dp) function quintuple(pair, last, first, coupled, boundary)
    type(prepared_pair), intent(in) :: pair
    type(ray_direction), intent(in) :: last, first
    complex(dp), intent(in) :: coupled, boundary

    associate (plane => pair%plane_wave_part)
      quintuple = -pair%hop**4 &
                  *(plane**2*(plane*coupled + last%pair_sum*first%pair_sum) &
                    + (plane*last%pair_sum + rediffracted(pair, last, boundary)) &
                    *rediffracted(pair, first, boundary))
    end associate
  end function quintuple

  !> The bracket that equations (36) and (42) share: T1 of line 389, and IB of line 437.
  pure complex(dp) function rediffracted(pair, direction, boundary)
    type(prepared_pair), intent(in) :: pair
    type(ray_direction), intent(in) :: direction
    complex(dp), intent(in) :: boundary

    rediffracted = boundary*direction%single_sum + pair%far_integral*direction%pair_sum
  end function rediffracted

end module pyscatter_ray_mechanisms
