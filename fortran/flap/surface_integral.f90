!> Integration over the plane of the flaps' edges (Tsai and Rudduck 1968, sections II B and II C).
module surface_integral
  use constants, only: dp, degree, wavenumber
  use array_functions, only: bessel_order_one
  use edge_diffraction, only: half_plane_difference, doubly_diffracted
  use phasors, only: delay
  implicit none (type, external)
  private
  public :: integrate_panel, reflected_rays, radiate

  !> The guide and the plane of observation, in wavelengths.
  type, public :: flap_geometry
    real(dp) :: width, flap, distance
  end type flap_geometry

  !> One panel's integral at every point of a card, and how Simpson's rule fared.
  type, public :: panel_integral
    complex(dp), allocatable :: values(:)
    integer :: halvings  !! L
    integer :: unsettled_point  !! N: the first point that failed the last test, or 0
    real(dp) :: change(2)  !! ERRRE and ERRU at that point
  end type panel_integral

  integer, parameter :: most_halvings = 5
  real(dp), parameter :: settled = 1e-3_dp

contains

  !> Simpson's rule, halved until all the points have settled, at most five times (ZINTG).
  pure type(panel_integral) function integrate_panel(geometry, y, lower, upper) result(panel)
    type(flap_geometry), intent(in) :: geometry
    real(dp), intent(in) :: y(:)  !! the points of observation
    real(dp), intent(in) :: lower, upper  !! both within the mouth, or both beside it
    complex(dp), allocatable :: trapezoid(:), midpoints(:), previous(:)
    real(dp) :: step
    integer :: halving, node

    step = upper - lower
    ! The listing's first guess is no estimate: it only makes the first test fail.
    allocate (panel%values(size(y)), source=cmplx(step/3, 0, dp))
    trapezoid = step/2*integrand_sum(geometry, y, [lower, upper])
    do halving = 1, most_halvings
      step = step/2
      midpoints = step*integrand_sum(geometry, y, [(lower + node*step, node=1, 2**halving, 2)])
      call move_alloc(panel%values, previous)
      panel%values = (trapezoid + 4*midpoints)/3
      trapezoid = trapezoid/2 + midpoints
      panel%halvings = halving
      call find_unsettled_point(panel, previous)
      if (panel%unsettled_point == 0) exit
    end do
  end function integrate_panel

  pure subroutine find_unsettled_point(panel, previous)
    type(panel_integral), intent(inout) :: panel
    complex(dp), intent(in) :: previous(:)
    integer :: point

    do point = 1, size(previous)
      associate (now => panel%values(point), before => previous(point))
        panel%change = abs([now%re - before%re, now%im - before%im]) &
                       /max(abs([now%re, now%im]), tiny(1.0_dp))
      end associate
      panel%unsettled_point = point
      if (any(panel%change > settled)) return
    end do
    panel%unsettled_point = 0
  end subroutine find_unsettled_point

  !> The integrand of equation (28), or within the mouth that of (33), summed over nodes (FNCTN).
  pure function integrand_sum(geometry, y, nodes) result(total)
    type(flap_geometry), intent(in) :: geometry
    real(dp), intent(in) :: y(:), nodes(:)
    complex(dp), allocatable :: total(:), sources(:)
    integer :: node

    allocate (total(size(y)), source=(0.0_dp, 0.0_dp))
    if (nodes(1) < 0) then
      do node = 1, size(nodes)
        call radiate(delay(2*geometry%flap), geometry%distance, y - nodes(node), total)
      end do
    else
      sources = reflected_rays(geometry, nodes)
      do node = 1, size(nodes)
        call radiate(sources(node), geometry%distance, y - nodes(node), total)
        call radiate(sources(node), geometry%distance, y + geometry%width + nodes(node), total)
      end do
    end if
  end function integrand_sum

  !> An edge's rays after reflection by the ground plane, equations (23) to (25).
  pure function reflected_rays(geometry, beside_edge) result(field)
    type(flap_geometry), intent(in) :: geometry
    real(dp), intent(in) :: beside_edge(:)  !! positive, wavelengths
    complex(dp) :: field(size(beside_edge))
    real(dp) :: path(size(beside_edge)), angle(size(beside_edge))

    path = hypot(beside_edge, 2*geometry%flap)
    angle = min(atan2(beside_edge, 2*geometry%flap)/degree, 90.0_dp)
    field = -half_plane_difference(path, angle - 180, 360.0_dp) &
            - doubly_diffracted(geometry%width, path, 270 - angle)
  end function reflected_rays

  !> Add a source times twice the normal derivative of Green's function, equation (22).
  pure subroutine radiate(source, distance, offset, total)
    complex(dp), intent(in) :: source
    real(dp), intent(in) :: distance, offset(:)  !! from the source, along and across the axis
    complex(dp), intent(inout) :: total(:)
    real(dp), allocatable :: r(:), j1(:), y1(:)

    allocate (r, j1, y1, mold=offset)
    r = sqrt(distance**2 + offset**2)
    call bessel_order_one(wavenumber*r, j1, y1)
    total = total - source*(wavenumber*distance/2)*cmplx(y1/r, j1/r, dp)
  end subroutine radiate

end module surface_integral
