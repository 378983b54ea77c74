!> Waves bouncing between the guide and a metal sheet (Tsai and Rudduck 1968, Appendix II).
!>
!> This is the main program without its READ and WRITE, which are in programs/. The first bounce
!> comes before loop 300, so pass N of that loop is the bounce ND = N - 1.
!>
!>     listing                     here
!>     A, AOR                      width, mode_angle
!>     D, F; K - 1                 card%spacing, %flap; count
!>     TD, TDF                     2*card%spacing, trip_length
!>     CTP3                        fields(ND); of the first bounce, it is called CTP2
!>     VR + j VI at ND1 and ND2    xa1*fields(ND) and xa2*fields(ND), the bounce's two line sources
!>     GAMR + j GAMI at ND         coupling*fields(ND)
!>     loops 200 and 220           add_echoes
!>     CTEMP of loop 400           gamma
module pyscatter_bounces
  use pyscatter_constants, only: dp, pi, j, wavenumber, eighth_turn
  use pyscatter_edge_diffraction, only: half_plane_difference
  use pyscatter_phasors, only: delay
  implicit none (type, external)
  private
  public :: launch_from, bounce_fields, add_echoes, sum_bounces

  !> What the guide radiates along its axis, and how it receives.
  type, public :: guide_launch
    complex(dp) :: single_ray  !! RD1: both edges' singly diffracted rays, equations (5) and (6)
    complex(dp) :: crossing_ray  !! RD1G: both rays across the mouth, equation (7)
    complex(dp) :: double_ray  !! RDD1, equation (8)
    complex(dp) :: total_ray  !! RT, equation (9)
    complex(dp) :: coupling  !! C, equation (14)
    complex(dp) :: voltage  !! VR(1) + j VI(1), equation (41)
  end type guide_launch

  !> One card of Appendix II, without its count.
  type, public :: bounce_card
    real(dp) :: spacing, flap  !! wavelengths
    complex(dp) :: xa1, xa2  !! as punched: equation (45) needs -K_R and -K_D
  end type bounce_card

  ! Fewer bounces than this do not show whether the series converges.
  integer, parameter :: telling_bounces = 64

contains

  pure type(guide_launch) function launch_from(width) result(launch)
    real(dp), intent(in) :: width  !! wavelengths, above the cut-off 0.5
    real(dp) :: mode_angle

    mode_angle = asin(0.5_dp/width)
    launch%single_ray = edge_ray(pi)
    launch%crossing_ray = edge_ray(1.5_dp*pi)
    launch%double_ray = launch%crossing_ray*half_plane_difference(width, 90.0_dp, 180.0_dp)
    launch%total_ray = launch%single_ray + launch%double_ray
    launch%coupling = launch%total_ray*conjg(eighth_turn) &
                      /(wavenumber**1.5_dp*2*width*cos(mode_angle))
    launch%voltage = j*launch%total_ray/sqrt(wavenumber)

  contains

    pure complex(dp) function edge_ray(direction)
      real(dp), intent(in) :: direction  !! radians from the wall

      edge_ray = cmplx(0, 1/cos((direction - mode_angle)/2) - 1/cos((direction + mode_angle)/2), dp)
    end function edge_ray

  end function launch_from

  !> The field that each bounce brings to the mouth: the bracket of equations (50) to (52).
  !>
  !> Times XA1 and XA2 it gives the bounce's two new sources; times C, its reflection coefficient.
  !> Those sums are one convolution, so each propagator is computed once.
  pure function bounce_fields(launch, card, count) result(fields)
    type(guide_launch), intent(in) :: launch
    type(bounce_card), intent(in) :: card
    integer, intent(in) :: count
    complex(dp), allocatable :: fields(:)
    complex(dp), allocatable :: echoes(:)  ! what a unit field at the mouth sends back, by lag
    complex(dp) :: first_trip, round_trip, phase, from_mouth
    real(dp) :: trip_length
    integer :: bounce

    allocate (fields(count), echoes(count))
    trip_length = 2*(card%spacing + card%flap)
    first_trip = delay(2*card%spacing)
    round_trip = delay(trip_length)
    phase = 1
    do bounce = 1, count
      from_mouth = first_trip*phase*(1/sqrt(2*card%spacing + (bounce - 1)*trip_length))
      phase = phase*round_trip
      echoes(bounce) = card%xa2*from_mouth + card%xa1*phase*(1/sqrt(bounce*trip_length))
      fields(bounce) = launch%voltage*from_mouth
    end do
    call add_echoes(fields, echoes)
  end function bounce_fields

  !> The recursion: each bounce excites two line sources, and every later bounce hears them.
  pure subroutine add_echoes(fields, echoes)
    complex(dp), contiguous, intent(inout) :: fields(:)  !! on entry, what the guide itself sends
    complex(dp), contiguous, intent(in) :: echoes(:)  !! by lag
    complex(dp) :: finished
    integer :: bounce

    do bounce = 1, size(fields) - 1
      finished = fields(bounce)
      fields(bounce + 1:) = fields(bounce + 1:) + finished*echoes(:size(fields) - bounce)
    end do
  end subroutine add_echoes

  !> The sheet's share of the reflection coefficient, equation (53), cut off after count bounces.
  pure subroutine sum_bounces(launch, card, count, gamma, diverges)
    type(guide_launch), intent(in) :: launch
    type(bounce_card), intent(in) :: card
    integer, intent(in) :: count
    complex(dp), intent(out) :: gamma
    logical, intent(out) :: diverges  !! the terms grow, so no count gives a meaningful sum
    complex(dp), allocatable :: fields(:)
    integer :: quarter

    allocate (fields, source=bounce_fields(launch, card, max(count, telling_bounces)))
    gamma = launch%coupling*sum(fields(:count))
    quarter = size(fields)/4
    ! The negation also catches terms that have overflowed.
    diverges = .not. (energy(fields(size(fields) - quarter + 1:)) &
                      <= min(energy(fields(quarter + 1:2*quarter)), huge(1.0_dp)))
  end subroutine sum_bounces

  pure real(dp) function energy(fields)
    complex(dp), intent(in) :: fields(:)

    energy = sum(real(fields)**2 + aimag(fields)**2)
  end function energy

end module pyscatter_bounces
