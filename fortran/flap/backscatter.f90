!> The field that a guide with flaps scatters from a plane wave (Tsai and Rudduck 1968, Appendix I).
module backscatter
  use constants, only: dp
  use edge_diffraction, only: direct_rays
  use phasors, only: cylindrical_wave, delay
  use surface_integral, only: flap_geometry, panel_integral, integrate_panel
  implicit none (type, external)
  private
  public :: flap_geometry, card_points, panel_limits, solve_backscatter, line_source_coefficients

  integer, parameter, public :: last_panel = 11  !! equation (28) is cut off at 11 wavelengths

  !> Everything that Appendix I computes for one card.
  type, public :: backscatter_solution
    complex(dp), allocatable :: rays(:, :)  !! the terms of the direct field
    type(panel_integral) :: strip  !! E_RS, equation (33)
    type(panel_integral) :: panels(last_panel)  !! E_RD, equation (28), a wavelength at a time
    complex(dp), allocatable :: direct(:)  !! E_D
    complex(dp), allocatable :: reflected(:)  !! E_RD + E_RS
    complex(dp), allocatable :: total(:)  !! E_TS, equation (36)
  end type backscatter_solution

contains

  !> The points of a card: from the axis outward, in sixths of the width.
  pure function card_points(width, count) result(y)
    real(dp), intent(in) :: width
    integer, intent(in) :: count  !! NF
    real(dp), allocatable :: y(:)
    integer :: point

    ! Stepping as the listing does keeps the sign that it prints on the edge's "-0.0000".
    allocate (y(count), source=-width/2)
    do point = 2, count
      y(point) = y(point - 1) + width/6
    end do
  end function card_points

  !> The ends of a panel. Panel 0 is the mouth.
  pure function panel_limits(width, panel) result(limits)
    real(dp), intent(in) :: width
    integer, intent(in) :: panel
    real(dp) :: limits(2)
    real(dp), parameter :: edge_gap = 1e-4_dp  ! left out on either side of the edge

    limits = [max(panel - 1.0_dp, edge_gap), real(panel, dp)]
    if (panel == 0) limits = [-width, -edge_gap]
  end function panel_limits

  pure type(backscatter_solution) function solve_backscatter(geometry, y) result(solution)
    type(flap_geometry), intent(in) :: geometry
    real(dp), intent(in) :: y(:)  !! one card: Simpson's rule tests all these points together
    real(dp) :: limits(2)
    integer :: panel

    solution%rays = direct_rays(geometry%width, geometry%distance, y)
    solution%direct = sum(solution%rays, dim=2)
    limits = panel_limits(geometry%width, 0)
    solution%strip = integrate_panel(geometry, y, limits(1), limits(2))
    solution%reflected = solution%strip%values
    do panel = 1, last_panel
      limits = panel_limits(geometry%width, panel)
      solution%panels(panel) = integrate_panel(geometry, y, limits(1), limits(2))
      solution%reflected = solution%reflected + solution%panels(panel)%values
    end do
    solution%total = solution%direct + solution%reflected &
                     - delay(2*geometry%flap + geometry%distance)
  end function solve_backscatter

  !> K_R and K_D of equations (39) and (40), which Appendix I prints as XA1 and XA2.
  pure function line_source_coefficients(geometry, solution) result(coefficients)
    type(flap_geometry), intent(in) :: geometry
    type(backscatter_solution), intent(in) :: solution  !! its first point lies on the axis
    complex(dp) :: coefficients(2)

    coefficients = [solution%reflected(1), solution%direct(1)] &
                   /cylindrical_wave(geometry%distance + [2*geometry%flap, 0.0_dp])
  end function line_source_coefficients

end module backscatter
