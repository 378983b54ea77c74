!> How far the cancellation in FIP may move the mechanisms of DIELRHP.
module pyscatter_dielrhp_rounding
  use pyscatter_constants, only: dp
  use pyscatter_ray_directions, only: ray_direction, direction_at
  use pyscatter_ray_mechanisms, only: multiple_diffraction
  use pyscatter_sheet_pair, only: prepared_pair
  use pyscatter_transition_integrals, only: spectral_pole
  implicit none (type, external)
  private
  public :: cancellation_radii

contains

  !> For the eight multiple mechanisms: the change when each sum of FIPs moves by its own radius.
  pure function cancellation_radii(pair, phi, phi0, drift, last_bit, unit) result(radii)
    type(prepared_pair), intent(in) :: pair
    real(dp), intent(in) :: phi, phi0  !! degrees
    real(dp), intent(in) :: drift  !! of both angles together, radians
    real(dp), intent(in) :: last_bit, unit  !! relative errors: of a number, and with a margin
    real(dp) :: radii(8), coupled
    complex(dp) :: fields(8)
    type(ray_direction) :: ends(2), moved(2)
    integer :: side

    ends = direction_at(pair, [phi, phi0])
    fields = multiple_diffraction(pair, ends(1), ends(2))
    coupled = sum(fip_radius(ends(1)%poles, ends(2)%poles(1), drift, last_bit, unit)) &
              + sum(fip_radius(ends(1)%poles, ends(2)%poles(2), drift, last_bit, unit))
    radii = abs(multiple_diffraction(pair, ends(1), ends(2), coupled) - fields)
    do side = 1, 2
      moved = ends
      moved(side)%pair_sum = ends(side)%pair_sum + sum(fip_radius(ends(side)%poles, pair%far_pole, &
                                                                  0.0_dp, last_bit, unit))
      radii = radii + abs(multiple_diffraction(pair, moved(1), moved(2)) - fields)
    end do
  end function cancellation_radii

  !> FIP divides one difference by another, and both vanish as its poles meet.
  elemental real(dp) function fip_radius(first, second, drift, last_bit, unit)
    type(spectral_pole), intent(in) :: first, second
    real(dp), intent(in) :: drift, last_bit, unit
    real(dp) :: gap

    gap = max(abs(first%root - second%root) - abs(first%weight)*drift, &
              last_bit*max(first%root, second%root))
    fip_radius = unit*first%weight**2 &
                 *(second%root*abs(first%ratio) + first%root*abs(second%ratio)) &
                 /((first%root + second%root)*gap)
  end function fip_radius

end module pyscatter_dielrhp_rounding
