!> What DIELRHP derives from the two sheets before it looks at any angle (Volakis, section II).
!>
!> These are lines 42 to 70 of the listing, and what its subroutines compute anew for every angle
!> although it depends on none. The listing's names stand beside the components below; its CJ4 is
!> exp(-j pi/4).
module pyscatter_sheet_pair
  use pyscatter_constants, only: dp, pi, j, wavenumber, eighth_turn
  use pyscatter_phasors, only: cylindrical_wave, delay
  use pyscatter_kplusm, only: split_function, prepare_split, fold, split_value, scaled_split_value
  use pyscatter_transition_integrals, only: spectral_pole, make_pole, pole_pair_integral
  implicit none (type, external)
  private
  public :: prepare_pair

  !> The factor that each diffraction by an edge carries: CJ4/(4 PI).
  complex(dp), parameter, public :: edge_factor = conjg(eighth_turn)/(4*pi)

  !> A layer on y = 0 above a resistive sheet on y = -separation, as a deck gives them.
  type, public :: pair_input
    complex(dp) :: eps, mu  !! ER, UR
    real(dp) :: thickness, separation  !! THICK, D; wavelengths
    complex(dp) :: resistivity  !! RES; 0 is a conductor
    integer :: bounce_order  !! M: plane-wave bounces are added up to this order; 3 is the report
    logical :: passive  !! the branch of K+
  end type pair_input

  type, public :: prepared_pair
    real(dp) :: separation  !! D, which the subroutines call W
    complex(dp) :: normal_admittance, magnetic_admittance  !! 1/ETAES and 1/ETAMS
    complex(dp) :: root_scale  !! ETAS/ETAM1
    type(split_function) :: electric, large_root, small_root, lower  !! ETA1, ETAM1, ETAM2, ETAR
    complex(dp) :: electric_across, magnetic_across, lower_across  !! FFUN's factors at 90 degrees
    complex(dp) :: upper_from_above  !! FFUN(PI2, PI2, 1), line 416
    complex(dp) :: upper_from_below  !! FFUN(1.5 PI, 1.5 PI, 1), line 321
    complex(dp) :: lower_turn  !! FFUN(PI2, PI2, 2), line 289
    complex(dp) :: hop  !! DEL, line 286: the cylindrical wave from one edge to the other
    complex(dp) :: plane_wave_part  !! T2, line 378: the factor of equation (29)
    complex(dp) :: even_bounces, odd_bounces  !! RMM of DOUB21 and of TRIP2
    type(spectral_pole) :: far_pole  !! alpha = 0
    complex(dp) :: far_integral  !! FI(0, 0, W), line 387
    complex(dp) :: boundary_integral  !! FI(AL, 0, W) for AL = -PI + 0.01, line 389
  end type prepared_pair

contains

  pure type(prepared_pair) function prepare_pair(input) result(pair)
    type(pair_input), intent(in) :: input

    pair%separation = input%separation
    call prepare_sheets(input, pair)
    call prepare_crossings(pair)
    call prepare_bounces(input%bounce_order, pair)
  end function prepare_pair

  !> Lines 42 to 70: equations (3), (8), (9) and (12).
  !>
  !> The listing's impedances become admittances here, which stay finite as eps or mu tend to 1.
  pure subroutine prepare_sheets(input, pair)
    type(pair_input), intent(in) :: input
    type(prepared_pair), intent(inout) :: pair
    ! Lines 45 and 46 add this loss to decide on which side of the imaginary axis each root lies.
    complex(dp), parameter :: added_loss = -1e-6_dp*j
    ! Lines 53 to 55, the stand-in for a conductor: above this |eps|, ETAES takes a fixed thickness.
    real(dp), parameter :: metallic_eps = 1000, metallic_thickness = 0.001_dp
    complex(dp), parameter :: one = 1
    complex(dp) :: eps, total

    eps = input%eps + added_loss
    pair%normal_admittance = j*pi*(eps - 1)/eps &
                             *merge(metallic_thickness, input%thickness, abs(eps) > metallic_eps)
    pair%magnetic_admittance = j*pi*input%thickness*(input%mu + added_loss - 1)
    total = pair%normal_admittance + pair%magnetic_admittance  ! 1/ETAS, line 60
    pair%root_scale = 2/(1 + sqrt(1 + 4*pair%normal_admittance*total))

    pair%electric = prepare_split(j*pi*input%thickness*(eps - 1), one, input%passive)
    pair%large_root = prepare_split(one, pair%root_scale*total, input%passive)
    pair%small_root = prepare_split(-pair%root_scale*pair%normal_admittance, one, input%passive)
    pair%lower = prepare_split(one/2, input%resistivity, input%passive)
  end subroutine prepare_sheets

  !> The factors of rays that run from one edge to the other: FFUN, lines 463 to 498, at 90 degrees.
  pure subroutine prepare_crossings(pair)
    type(prepared_pair), intent(inout) :: pair
    real(dp), parameter :: boundary_offset = 0.01_dp  ! radians between AL and -pi
    type(spectral_pole) :: boundary_pole
    complex(dp) :: electric, magnetic, lower

    electric = scaled_split_value(pair%electric, fold(90.0_dp))
    magnetic = scaled_split_value(pair%large_root, fold(90.0_dp)) &
               *split_value(pair%small_root, fold(90.0_dp))
    lower = scaled_split_value(pair%lower, fold(90.0_dp))
    pair%electric_across = edge_factor*electric
    pair%magnetic_across = edge_factor*pair%root_scale*pair%magnetic_admittance*magnetic
    pair%lower_across = edge_factor*lower
    pair%upper_from_above = pair%electric_across*electric + pair%magnetic_across*magnetic
    pair%upper_from_below = pair%electric_across*electric - pair%magnetic_across*magnetic
    pair%lower_turn = pair%lower_across*lower

    pair%hop = cylindrical_wave(pair%separation)
    pair%plane_wave_part = -wavenumber*sqrt(pair%separation)*eighth_turn
    pair%far_pole = make_pole(1.0_dp, pair%separation)
    boundary_pole = make_pole(sin(boundary_offset/2), pair%separation)
    pair%far_integral = pole_pair_integral(pair%far_pole, pair%far_pole)
    pair%boundary_integral = pole_pair_integral(boundary_pole, pair%far_pole)
  end subroutine prepare_crossings

  !> Lines 249 to 259 and 322 to 333: each edge reflects half of the plane wave, up to the order M.
  pure subroutine prepare_bounces(bounce_order, pair)
    integer, intent(in) :: bounce_order
    type(prepared_pair), intent(inout) :: pair
    complex(dp) :: upper_bounce, lower_bounce, term
    integer :: order

    ! These equal RU/2 and RL/2 (lines 120 and 121) times the phase of one crossing.
    upper_bounce = pair%upper_from_below/(2*edge_factor)*delay(pair%separation)
    lower_bounce = pair%lower_turn/(2*edge_factor)*delay(pair%separation)
    pair%even_bounces = 1
    pair%odd_bounces = 0
    term = 1
    do order = 3, bounce_order
      if (modulo(order, 2) == 1) then
        term = term*upper_bounce
        pair%odd_bounces = pair%odd_bounces + term
      else
        term = term*lower_bounce
        pair%even_bounces = pair%even_bounces + term
      end if
    end do
  end subroutine prepare_bounces

end module pyscatter_sheet_pair
