!> The face of the error model that f2py wraps: the port's inner values, and their radii.
module rounding
  use pyscatter_constants, only: dp
  implicit none (type, external)
  private
  public :: backscatter_rays, backscatter_panel, add_echoes
  public :: dielrhp_admittances, dielrhp_cancellation

contains

  subroutine backscatter_rays(width, flap, distance, y, unit, radii, n)
    !f2py threadsafe
    use pyscatter_backscatter, only: flap_geometry
    use pyscatter_backscatter_rounding, only: ray_radii
    integer, intent(in) :: n
    real(dp), intent(in) :: width, flap, distance, y(n), unit
    real(dp), intent(out) :: radii(n, 4)

    radii = ray_radii(flap_geometry(width, flap, distance), y, unit)
  end subroutine backscatter_rays

  subroutine backscatter_panel(width, flap, distance, y, panel, unit, values, radii, first_ray, n)
    !f2py threadsafe
    use pyscatter_backscatter, only: flap_geometry, panel_limits
    use pyscatter_backscatter_rounding, only: finest_panel
    integer, intent(in) :: n, panel
    real(dp), intent(in) :: width, flap, distance, y(n), unit
    complex(dp), intent(out) :: values(n), first_ray(n)
    real(dp), intent(out) :: radii(n)

    associate (limits => panel_limits(width, panel))
      call finest_panel(flap_geometry(width, flap, distance), y, limits(1), limits(2), unit, &
                        values, radii, first_ray)
    end associate
  end subroutine backscatter_panel

  !> What the bounces make of any sequence of fields at the mouth.
  subroutine add_echoes(terms, echoes, n)
    !f2py threadsafe
    use pyscatter_bounces, only: recursion => add_echoes
    integer, intent(in) :: n
    complex(dp), intent(inout) :: terms(n)
    complex(dp), intent(in) :: echoes(n)

    call recursion(terms, echoes)
  end subroutine add_echoes

  !> 1/ETAES, 1/ETAMS and ETAS/ETAM1.
  subroutine dielrhp_admittances(eps, mu, thickness, separation, resistivity, m, values)
    !f2py threadsafe
    use pyscatter_sheet_pair, only: pair_input, prepare_pair, prepared_pair
    integer, intent(in) :: m
    complex(dp), intent(in) :: eps, mu, resistivity
    real(dp), intent(in) :: thickness, separation
    complex(dp), intent(out) :: values(3)
    type(prepared_pair) :: pair

    pair = prepare_pair(pair_input(eps, mu, thickness, separation, resistivity, m, .true.))
    values = [pair%normal_admittance, pair%magnetic_admittance, pair%root_scale]
  end subroutine dielrhp_admittances

  subroutine dielrhp_cancellation(eps, mu, thickness, separation, resistivity, m, passive, &
                                  phi, phi0, drift, last_bit, unit, radii, n)
    !f2py threadsafe
    use pyscatter_dielrhp_rounding, only: cancellation_radii
    use pyscatter_sheet_pair, only: pair_input, prepare_pair, prepared_pair
    integer, intent(in) :: n, m
    complex(dp), intent(in) :: eps, mu, resistivity
    real(dp), intent(in) :: thickness, separation, phi(n), phi0(n), drift(n), last_bit, unit
    logical, intent(in) :: passive
    real(dp), intent(out) :: radii(8, n)
    type(prepared_pair) :: pair
    integer :: i

    pair = prepare_pair(pair_input(eps, mu, thickness, separation, resistivity, m, passive))
    do i = 1, n
      radii(:, i) = cancellation_radii(pair, phi(i), phi0(i), drift(i), last_bit, unit)
    end do
  end subroutine dielrhp_cancellation

end module rounding
