!> The field that a guide with flaps scatters from a plane wave (Tsai and Rudduck 1968, Appendix I).
!>
!> This is the main program without its READ and WRITE, which are in programs/.
!>
!>     listing                     here
!>     A, F, D                     geometry%width, %flap, %distance
!>     NF; Y stepped by DA         count; y, from card_points
!>     A1, A2                      panel_limits
!>     ED1, ED2, EDD1, EDD2        terms(:, 1:4), from loop 100; see edge_diffraction.f90
!>     ETDR + j ETDI               terms(:, direct_term)
!>     EGR + j EGI                 terms(:, mouth_term)
!>     the first ETPR + j ETPI     terms(:, mouth_term + 1)
!>     BTPR + j BTPI               terms(:, mouth_term + A2), from the loop at label 201
!>     ETPR + j ETPI               terms(:, reflected_term), as it stands after loop 590
!>     CTEMP1 of loop 710          terms(:, total_term)
module pyscatter_backscatter
  use pyscatter_constants, only: dp
  use pyscatter_edge_diffraction, only: direct_rays
  use pyscatter_phasors, only: cylindrical_wave, delay
  use pyscatter_surface_integral, only: flap_geometry, panel_outcome, integrate_panel
  implicit none (type, external)
  private
  public :: flap_geometry, panel_outcome
  public :: card_points, panel_limits, solve_backscatter, line_source_coefficients

  integer, parameter, public :: last_panel = 11  !! equation (28) is cut off at 11 wavelengths

  ! The columns of what Appendix I computes for a point. The first four are the direct rays.
  integer, parameter, public :: mouth_term = 5  !! E_RS, equation (33); the panels of (28) follow
  integer, parameter, public :: direct_term = mouth_term + last_panel + 1  !! E_D
  integer, parameter, public :: reflected_term = direct_term + 1  !! E_RD + E_RS
  integer, parameter, public :: total_term = reflected_term + 1  !! E_TS, equation (36)
  integer, parameter, public :: term_count = total_term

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

  pure subroutine solve_backscatter(geometry, y, terms, outcomes)
    type(flap_geometry), intent(in) :: geometry
    real(dp), intent(in) :: y(:)  !! one card: Simpson's rule tests all these points together
    complex(dp), intent(out) :: terms(size(y), term_count)
    type(panel_outcome), intent(inout) :: outcomes(0:last_panel)  !! see integrate_panel
    integer :: point, panel

    do point = 1, size(y)
      terms(point, :mouth_term - 1) = direct_rays(geometry%width, geometry%distance, y(point))
    end do
    do panel = 0, last_panel
      call integrate_panel(geometry, y, panel_limits(geometry%width, panel), &
                           terms(:, mouth_term + panel), outcomes(panel))
    end do
    terms(:, direct_term) = sum(terms(:, :mouth_term - 1), dim=2)
    terms(:, reflected_term) = sum(terms(:, mouth_term:mouth_term + last_panel), dim=2)
    terms(:, total_term) = terms(:, direct_term) + terms(:, reflected_term) &
                           - delay(2*geometry%flap + geometry%distance)
  end subroutine solve_backscatter

  !> K_R and K_D of equations (39) and (40), which Appendix I prints as XA1 and XA2.
  pure function line_source_coefficients(geometry, on_axis) result(coefficients)
    type(flap_geometry), intent(in) :: geometry
    complex(dp), intent(in) :: on_axis(:)  !! the terms of that point
    complex(dp) :: coefficients(2)

    coefficients = on_axis([reflected_term, direct_term]) &
                   /cylindrical_wave(geometry%distance + [2*geometry%flap, 0.0_dp])
  end function line_source_coefficients

end module pyscatter_backscatter
