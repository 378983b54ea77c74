!> Rays diffracted by the edges of the two flaps (Tsai and Rudduck 1968, section II A).
!>
!> This is loop 100 of Appendix I. FNCTN uses the same two kinds of ray.
!>
!>     listing                     here
!>     RVB1 - RVB2, UVB1 - UVB2    half_plane_difference
!>     R1, ALPH1; R2, -ALPH2       r, angle of edge 1; of edge 2
!>     RD1G PFT                    launched
!>     TEMP1, TEMP2                reduced
module pyscatter_edge_diffraction
  use pyscatter_constants, only: dp, degree, wavenumber, eighth_turn
  use pyscatter_phasors, only: delay
  use pyscatter_vb, only: vb
  implicit none (type, external)
  private
  public :: half_plane_difference, doubly_diffracted, direct_rays

contains

  !> VB(r, angle) - VB(r, angle + turn) for a half plane.
  elemental complex(dp) function half_plane_difference(r, angle, turn) result(difference)
    real(dp), intent(in) :: r  !! wavelengths
    real(dp), intent(in) :: angle, turn  !! degrees

    difference = vb(r, angle, 2.0_dp) - vb(r, angle + turn, 2.0_dp)
  end function half_plane_difference

  !> The ray that crosses the mouth and is diffracted again, equations (18), (19) and (24).
  elemental complex(dp) function doubly_diffracted(width, r, angle) result(field)
    real(dp), intent(in) :: width  !! of the guide, wavelengths
    real(dp), intent(in) :: r  !! from the second edge, wavelengths
    real(dp), intent(in) :: angle  !! between the two legs of the ray, degrees
    complex(dp), parameter :: launched = -sqrt(2.0_dp)*conjg(eighth_turn)/wavenumber
    real(dp) :: reduced

    reduced = width*r/(width + r)
    field = launched*delay(r + width - reduced)/sqrt(r + width) &
            *half_plane_difference(reduced, angle, 180.0_dp)
  end function doubly_diffracted

  !> The four terms of equation (20): ED1, ED2, EDD1 and EDD2 of Appendix I.
  pure function direct_rays(width, distance, y) result(rays)
    real(dp), intent(in) :: width, distance, y  !! wavelengths; the edges are at 0 and -width
    complex(dp) :: rays(4)
    real(dp), dimension(2) :: outward, r, angle  ! for each edge

    outward = [y, -y - width]
    r = hypot(distance, outward)
    angle = atan2(outward, distance)/degree
    rays(1:2) = half_plane_difference(r, angle, 360.0_dp)
    rays(3:4) = doubly_diffracted(width, r, 90 + angle)
  end function direct_rays

end module pyscatter_edge_diffraction
