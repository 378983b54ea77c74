!> How far rounding may move what Appendix I computes (Tsai and Rudduck 1968).
!>
!> A radius bounds the distance of an old complex value from the true one. The argument unit is the
!> relative error of one step of the old arithmetic, with its margin of safety.
module pyscatter_backscatter_rounding
  use pyscatter_constants, only: dp, degree, wavenumber
  use pyscatter_edge_diffraction, only: doubly_diffracted, half_plane_difference
  use pyscatter_surface_integral, only: flap_geometry, green_derivative, reflected_rays
  use pyscatter_vb, only: vb
  implicit none (type, external)
  private
  public :: ray_radii, finest_panel

  integer, parameter :: steps = 32  ! ZINTG's finest rule

contains

  !> Of the four terms of the direct field, as columns.
  pure function ray_radii(geometry, y, unit) result(radii)
    type(flap_geometry), intent(in) :: geometry
    real(dp), intent(in) :: y(:), unit
    real(dp) :: radii(size(y), 4)
    integer :: edge

    do edge = 1, 2
      associate (outward => merge(y, -y - geometry%width, edge == 1))
        associate (r => hypot(geometry%distance, outward), &
                   angle => atan2(outward, geometry%distance)/degree)
          radii(:, edge) = difference_radius(r, angle, 360.0_dp, unit)
          radii(:, edge + 2) = double_radius(geometry%width, r, 90 + angle, unit)
        end associate
      end associate
    end do
  end function ray_radii

  !> A panel by the finest rule, and what the errors of its nodes add up to.
  !>
  !> The first node beside the edge lies next to a shadow boundary, where VB loses all its digits.
  !> Its singly diffracted ray is left out of the radius, and returned to be fitted instead.
  pure subroutine finest_panel(geometry, y, lower, upper, unit, values, radii, first_ray)
    type(flap_geometry), intent(in) :: geometry
    real(dp), intent(in) :: y(:), lower, upper, unit
    complex(dp), intent(out) :: values(:), first_ray(:)
    real(dp), intent(out) :: radii(:)
    real(dp) :: nodes(0:steps), source_radii(0:steps), weight, offset(size(y))
    complex(dp) :: sources(0:steps), first_source, green(size(y))
    integer :: node, side

    nodes = [(lower + node*(upper - lower)/steps, node=0, steps)]
    call find_sources(geometry, nodes, unit, sources, source_radii, first_source)
    values = 0
    radii = 0
    first_ray = 0
    do node = 0, steps
      weight = merge(1, 2 + 2*modulo(node, 2), modulo(node, steps) == 0)*(upper - lower)/(3*steps)
      do side = 1, merge(1, 2, lower < 0)
        offset = merge(y - nodes(node), y + geometry%width + nodes(node), side == 1)
        green = weight*green_derivative(geometry%distance, offset)
        values = values + sources(node)*green
        if (node == 0) first_ray = first_ray + first_source*green
        radii = radii + (green%re**2 + green%im**2)*(source_radii(node) + abs(sources(node))*unit &
                        *(2 + wavenumber*sqrt(geometry%distance**2 + offset**2)))**2
      end do
    end do
    radii = sqrt(radii)
  end subroutine finest_panel

  !> The field on the nodes. Within the mouth only its magnitude, 1, is of use.
  pure subroutine find_sources(geometry, nodes, unit, sources, radii, first_source)
    type(flap_geometry), intent(in) :: geometry
    real(dp), intent(in) :: nodes(:), unit
    complex(dp), intent(out) :: sources(:), first_source
    real(dp), intent(out) :: radii(:)
    real(dp) :: path(size(nodes)), angle(size(nodes)), plane_wave_radius

    plane_wave_radius = 2*wavenumber*geometry%flap*unit
    sources = 1
    radii = plane_wave_radius
    first_source = 0
    if (nodes(1) < 0) return

    path = hypot(nodes, 2*geometry%flap)
    angle = atan2(nodes, 2*geometry%flap)/degree
    sources = reflected_rays(geometry, nodes)
    radii = difference_radius(path, angle - 180, 360.0_dp, unit)
    if (nodes(1) < 1) then
      radii(1) = plane_wave_radius
      first_source = -half_plane_difference(path(1), angle(1) - 180, 360.0_dp)
    end if
    radii = radii + double_radius(geometry%width, path, 270 - angle, unit)
  end subroutine find_sources

  elemental real(dp) function double_radius(width, r, angle, unit) result(radius)
    real(dp), intent(in) :: width, r, angle, unit

    radius = sqrt(2/(r + width))/wavenumber &
             *difference_radius(width*r/(width + r), angle, 180.0_dp, unit) &
             + abs(doubly_diffracted(width, r, angle))*unit*wavenumber*(r + width)
  end function double_radius

  elemental real(dp) function difference_radius(r, angle, turn, unit) result(radius)
    real(dp), intent(in) :: r, angle, turn, unit

    radius = vb_radius(r, angle, unit) + vb_radius(r, angle + turn, unit)
  end function difference_radius

  !> VB takes the root of 1 + cos, which cancels beside a shadow boundary.
  elemental real(dp) function vb_radius(r, angle, unit) result(radius)
    real(dp), intent(in) :: r, angle, unit
    real(dp) :: cancelled

    cancelled = unit/(8*max(2*cos(angle*degree/2)**2, 1e-18_dp))
    radius = abs(vb(r, angle, 2.0_dp)) &
             *(min(cancelled, sqrt(cancelled)) + unit*(2 + 2*wavenumber*r)) + unit/2
  end function vb_radius

end module pyscatter_backscatter_rounding
