!> CALL ZINTG (ZINTGR, ZINTGU, A, A1, A2, YINC, NF, F, D)
!> CALL FNCTN (FFQR, FFQU, YINC, NF, YP, F, D, A)
!>
!> Integration over the plane of the flaps' edges (Tsai and Rudduck 1968, sections II B and II C).
!>
!>     both listings               here
!>     A, F, D                     geometry%width, %flap, %distance
!>     Y = -A/2 + (I - 1) YINC     y(I), for I up to NF
!>
!>     ZINTG                       integrate_panel
!>     ZINTGR + j ZINTGU           values, which is ZJ/3
!>     ZJO/3, ZL, ZH S             previous, trapezoid, midpoints
!>     L, ZH                       halving, step
!>
!>     FNCTN                       integrand_sum
!>     FFQR + j FFQU; YP           total; one of the nodes
!>     ERDP; RHOP, BETA            reflected_rays; its path, angle
!>     2 CTEMP1, 2 CTEMP2          the two values of green_derivative, in loop 50
!>     R1 or R2; BESL1, YNEU1      its r; j1, y1
module pyscatter_surface_integral
  use pyscatter_constants, only: dp, degree, wavenumber
  use pyscatter_edge_diffraction, only: half_plane_difference, doubly_diffracted
  use pyscatter_hankel, only: hankel
  use pyscatter_phasors, only: delay
  implicit none (type, external)
  private
  public :: integrate_panel, integrand_sum, reflected_rays, green_derivative

  !> The guide and the plane of observation, in wavelengths.
  type, public :: flap_geometry
    real(dp) :: width, flap, distance
  end type flap_geometry

  !> How Simpson's rule fared on one panel.
  type, public :: panel_outcome
    integer :: halvings = 0  !! L
    integer :: unsettled_point = 0  !! N: the first point that failed the last test, or 0
    real(dp) :: change(2) = 0  !! ERRRE and ERRU at that point
  end type panel_outcome

  integer, parameter :: most_halvings = 5
  real(dp), parameter :: settled = 1e-3_dp

contains

  !> Simpson's rule, halved until all the points have settled, at most five times (ZINTG).
  !>
  !> It does not stop before the halvings that the outcome holds on entry. So a caller can solve a
  !> long card in blocks, and give each the halvings that the others need.
  pure subroutine integrate_panel(geometry, y, limits, values, outcome)
    type(flap_geometry), intent(in) :: geometry
    real(dp), intent(in) :: y(:)  !! the points of observation
    real(dp), intent(in) :: limits(2)  !! A1 and A2
    complex(dp), intent(out) :: values(:)
    type(panel_outcome), intent(inout) :: outcome
    complex(dp), allocatable :: trapezoid(:), midpoints(:), previous(:)
    real(dp) :: step
    integer :: halving, node

    step = limits(2) - limits(1)
    ! The listing's first guess is no estimate: it only makes the first test fail.
    values = step/3
    allocate (trapezoid, source=step/2*integrand_sum(geometry, y, limits))
    do halving = 1, most_halvings
      step = step/2
      midpoints = step*integrand_sum(geometry, y, [(limits(1) + node*step, node=1, 2**halving, 2)])
      previous = values
      values = (trapezoid + 4*midpoints)/3
      trapezoid = trapezoid/2 + midpoints
      if (halving < outcome%halvings) cycle
      outcome = tested(halving, values, previous)
      if (outcome%unsettled_point == 0) exit
    end do
  end subroutine integrate_panel

  pure type(panel_outcome) function tested(halvings, values, previous) result(outcome)
    integer, intent(in) :: halvings
    complex(dp), intent(in) :: values(:), previous(:)
    real(dp) :: change(2)
    integer :: point

    outcome = panel_outcome(halvings)
    do point = 1, size(values)
      associate (now => values(point), before => previous(point))
        change = abs([now%re - before%re, now%im - before%im]) &
                 /max(abs([now%re, now%im]), tiny(1.0_dp))
      end associate
      if (any(change > settled)) then
        outcome = panel_outcome(halvings, point, change)
        return
      end if
    end do
  end function tested

  !> The integrand of equation (28), or within the mouth that of (33), summed over nodes (FNCTN).
  pure function integrand_sum(geometry, y, nodes) result(total)
    type(flap_geometry), intent(in) :: geometry
    real(dp), intent(in) :: y(:), nodes(:)  !! a negative node lies within the mouth
    complex(dp), allocatable :: total(:)
    ! The edge lies on a shadow boundary. This many flap lengths beside it, the side is certain.
    real(dp), parameter :: clear_of_edge = 1e-14_dp
    complex(dp) :: source
    integer :: node

    allocate (total(size(y)), source=(0.0_dp, 0.0_dp))
    do node = 1, size(nodes)
      associate (yp => nodes(node), distance => geometry%distance)
        if (yp < 0) then
          source = delay(2*geometry%flap)
          total = total + source*green_derivative(distance, y - yp)
        else
          source = reflected_rays(geometry, max(yp, clear_of_edge*geometry%flap, tiny(yp)))
          total = total + source*(green_derivative(distance, y - yp) &
                                  + green_derivative(distance, y + geometry%width + yp))
        end if
      end associate
    end do
  end function integrand_sum

  !> An edge's rays after reflection by the ground plane, equations (23) to (25).
  elemental complex(dp) function reflected_rays(geometry, beside_edge) result(field)
    type(flap_geometry), intent(in) :: geometry
    real(dp), intent(in) :: beside_edge  !! positive, wavelengths
    real(dp) :: path, angle

    path = hypot(beside_edge, 2*geometry%flap)
    angle = min(atan2(beside_edge, 2*geometry%flap)/degree, 90.0_dp)
    field = -half_plane_difference(path, angle - 180, 360.0_dp) &
            - doubly_diffracted(geometry%width, path, 270 - angle)
  end function reflected_rays

  !> Twice the normal derivative of Green's function, equation (22).
  elemental complex(dp) function green_derivative(distance, offset)
    real(dp), intent(in) :: distance, offset  !! from the source, along and across the axis
    real(dp) :: r, j1, y1

    r = sqrt(distance**2 + offset**2)
    call hankel(j1, y1, wavenumber*r)
    green_derivative = -wavenumber*distance/(2*r)*cmplx(y1, j1, dp)
  end function green_derivative

end module pyscatter_surface_integral
