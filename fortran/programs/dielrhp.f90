!> Volakis's program DIELRHP: dielrhp [--branch passive|forward] < DECK
!>
!> Prompts and intermediate values go to the terminal, the results to the file fort.2.
program dielrhp
  use constants, only: dp, pi, degree
  use deck_input, only: deck, open_deck, write_text, most_points, most_plots, most_bounces
  use dielrhp_printout, only: print_pattern, echowidth_db
  use list_cards, only: read_list, unset_real, unset_integer
  use ray_pattern, only: mechanism_count, sweep_angles, mechanism_fields, summed_field
  use sheet_pair, only: pair_input, prepared_pair, prepare_pair
  use text_buffers, only: text_buffer
  implicit none (type, external)

  integer, parameter :: name_length = 6

  !> The first card, and the command line.
  type :: run_options
    integer :: plots, verbosity, bounce_order, highest_order  !! NPLOT, IPRINT, M, M2
    logical :: passive
  end type run_options

  !> A plot's values. They last from plot to plot, since a slash leaves the rest of a list as it is.
  type :: plot_values
    complex(dp) :: materials(2) = unset_real, resistivity(1) = unset_real
    real(dp) :: thickness(1) = unset_real, separation(1) = unset_real
    real(dp) :: starts(2) = unset_real, steps(2) = unset_real  !! incidence, then observation
    integer :: touching(1) = unset_integer, points(1) = unset_integer
  end type plot_values

  call main()

contains

  !> fort.2 is written last, so that a bad deck leaves an earlier result alone.
  subroutine main()
    type(deck) :: input
    type(run_options) :: options
    type(plot_values) :: values
    type(prepared_pair) :: pair
    type(text_buffer) :: text
    integer :: plot

    input = open_deck("dielrhp", [character(len=16) :: "--branch passive", "--branch forward"])
    options = read_options(input)
    do plot = 1, options%plots
      call read_sheets(input, values)
      pair = prepare_pair(pair_input(values%materials(1), values%materials(2), &
                                     values%thickness(1), values%separation(1), &
                                     values%resistivity(1), options%bounce_order, options%passive))
      call show_sheets(pair, values%resistivity(1))
      call read_angles(input, values)
      call run_plot(pair, options, values, text)
    end do
    call input%warn_of_more_cards()
    call write_results(input, text)
  end subroutine main

  type(run_options) function read_options(input) result(options)
    type(deck), intent(inout) :: input
    integer :: counts(4)

    print *, "NUMBER OF PLOTS, IPRINT, #OF RAYS:"
    counts = unset_integer
    call read_list(input, [character(len=name_length) :: "NPLOT", "IPRINT", "M", "M2"], &
                   integers=counts)
    call input%require_count(counts(1), "NPLOT", most_plots)
    call input%require_count(counts(3), "M", most_bounces)
    options = run_options(counts(1), counts(2), counts(3), counts(4), &
                          passive=input%option /= "--branch forward")
  end function read_options

  subroutine read_sheets(input, values)
    type(deck), intent(inout) :: input
    type(plot_values), intent(inout) :: values

    print *, "LAYER REL. PERMITT., PERMEAB. AND THICKNESS (WL)"
    call read_list(input, [character(len=name_length) :: "ER", "UR", "THICK"], &
                   complexes=values%materials, reals=values%thickness)
    call require_material(input, values%materials(1), "ER")
    call require_material(input, values%materials(2), "UR")
    call input%require_length(values%thickness(1), "THICK", may_be_zero=.false.)

    print *, "IS THIS SIMULATING A THIN DIEL.H.P. ON A RES SHEET?"
    call read_list(input, ["ISIM"], integers=values%touching)
    if (values%touching(1) == 1) then
      values%separation = values%thickness/2
    else
      print *, "SEPARATION BETWEEN THE DIEL. AND RES. H.P.s:"
      call read_list(input, ["D"], reals=values%separation)
      call input%require_length(values%separation(1), "D", may_be_zero=.false.)
    end if

    print *, "NORM. RESISTIVITY OF THE RES. HALF PLANE:"
    call read_list(input, ["RES"], complexes=values%resistivity)
    call input%require(real(values%resistivity(1)) >= 0, "RES", &
                       "a negative real part makes the sheet active")
  end subroutine read_sheets

  subroutine require_material(input, material, field)
    type(deck), intent(in) :: input
    complex(dp), intent(in) :: material
    character(len=*), intent(in) :: field

    call input%require(material /= 0, field, "must not be zero")
    call input%require(abs(material) <= 1e100_dp, field, "the limit is 1e100")
    call input%require(material%im <= 0, field, "active: by the sign convention exp(+jwt), " &
                       //"a lossy material has a negative imaginary part")
  end subroutine require_material

  subroutine read_angles(input, values)
    type(deck), intent(inout) :: input
    type(plot_values), intent(inout) :: values
    character(len=*), parameter :: fields(*) = ["PHI ", "PHS ", "DPHI", "DPHS", "NPTS"]

    print *, "INITIAL INCIDENCE AND SCATTERING ANGLES (DEG): "
    call read_list(input, fields(1:2), reals=values%starts)
    call require_angles(input, values%starts, fields(1:2))
    print *, "INCREMENTS IN INCIDENT AND SCATTERING ANGLES, # OF PTS: "
    call read_list(input, fields(3:5), reals=values%steps, integers=values%points)
    call require_angles(input, values%steps, fields(3:4))
    call input%count_rows(values%points(1), fields(5), most_points)
  end subroutine read_angles

  subroutine require_angles(input, angles, fields)
    type(deck), intent(in) :: input
    real(dp), intent(in) :: angles(:)
    character(len=*), intent(in) :: fields(:)
    integer :: i

    do i = 1, size(angles)
      call input%require(abs(angles(i)) <= 720, fields(i), "the limit is 720 degrees")
    end do
  end subroutine require_angles

  subroutine show_sheets(pair, resistivity)
    type(prepared_pair), intent(in) :: pair
    complex(dp), intent(in) :: resistivity
    complex(dp) :: combined

    if (resistivity == 0) then
      print *, "ETAR: Infinity"
    else
      print *, "ETAR:", 1/(2*resistivity)
    end if
    combined = 1/(pair%normal_admittance + pair%magnetic_admittance)
    print *, "OLD TEMPC: ", combined*(2/pair%root_scale - 1)
    print *, "ETAES, ETAMS, ETAS: ", 1/pair%normal_admittance, 1/pair%magnetic_admittance, combined
  end subroutine show_sheets

  subroutine run_plot(pair, options, values, text)
    type(prepared_pair), intent(in) :: pair
    type(run_options), intent(in) :: options
    type(plot_values), intent(in) :: values
    type(text_buffer), intent(inout) :: text
    complex(dp), allocatable :: fields(:, :), totals(:)
    real(dp), allocatable :: phi0(:), phi(:)
    integer :: i

    allocate (phi0, source=sweep_angles(values%starts(1), values%steps(1), values%points(1)))
    allocate (phi, source=sweep_angles(values%starts(2), values%steps(2), values%points(1)))
    allocate (fields(mechanism_count, size(phi)), totals(size(phi)))
    call mechanism_fields(pair, phi, phi0, fields)
    do i = 1, size(phi)
      totals(i) = summed_field(fields(:, i), options%highest_order)
      if (options%verbosity == 1) call show_mechanisms(phi0(i), phi(i), fields(:, i))
      print *, "ANG,HZ: ", phi(i), echowidth_db(totals(i)), 2*pi*totals(i)**2
    end do
    call print_pattern(phi, totals, text)
  end subroutine run_plot

  !> The lines of IPRINT = 1. The middle sums are the pairs that should be continuous at 90 degrees.
  subroutine show_mechanisms(phi0, phi, fields)
    real(dp), intent(in) :: phi0, phi
    complex(dp), intent(in) :: fields(mechanism_count)

    print *, phi0*degree, phi, fields(1:2)
    print *, fields([2, 3, 6]) + fields([4, 5, 8])
    print *, fields(7) + fields(9), fields(10)
    print *, fields(3:8)
  end subroutine show_mechanisms

  subroutine write_results(input, text)
    type(deck), intent(in) :: input
    type(text_buffer), intent(inout) :: text
    character(len=256) :: message
    integer :: unit, status

    open (newunit=unit, file="fort.2", status="replace", action="write", iostat=status, &
          iomsg=message)
    if (status /= 0) call input%give_up(trim(message))
    call write_text(unit, text)
    close (unit)
  end subroutine write_results

end program dielrhp
