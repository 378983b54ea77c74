!> Volakis's program DIELRHP: dielrhp [--branch passive|forward] < DECK
!>
!> Prompts and intermediate values go to the terminal, the results to the file fort.2.
program dielrhp
  use pyscatter_consoles, only: console, open_console
  use pyscatter_constants, only: dp, pi, degree
  use pyscatter_deck_input, only: deck, open_deck, most_points, most_plots, most_bounces
  use pyscatter_dielrhp_printout, only: print_pattern, echowidth_db
  use pyscatter_list_cards, only: read_list, unset_real, unset_integer
  use pyscatter_ray_pattern, only: mechanism_count, sweep_angles, mechanism_fields, summed_field
  use pyscatter_sheet_pair, only: pair_input, prepared_pair, prepare_pair
  use pyscatter_text_buffers, only: text_buffer
  implicit none (type, external)

  integer, parameter :: name_length = 6
  integer, parameter :: line_length = 512  !! room for six list-directed complex numbers
  real(dp), parameter :: rounding = 1e-13_dp  ! relative, of a value that a few formulas computed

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

  call run(open_console("dielrhp", ["--branch passive", "--branch forward"]))

contains

  !> fort.2 is written last, so that a failed run leaves an earlier result alone.
  subroutine run(output)
    type(console), intent(in) :: output
    type(deck) :: input
    type(text_buffer) :: text

    input = open_deck(output)
    ! Someone who types the deck needs the prompts, and sees each plot before the next is read.
    if (.not. input%is_typed) then
      call read_deck(input)
      call input%start_again()
    end if
    call read_deck(input, text)
    call output%save_text("fort.2", text)
  end subroutine run

  subroutine read_deck(input, text)
    type(deck), intent(inout) :: input
    type(text_buffer), intent(inout), optional :: text  !! without it the deck is only checked
    type(run_options) :: options
    type(plot_values) :: values
    type(prepared_pair) :: pair
    integer :: plot

    options = read_options(input)
    do plot = 1, options%plots
      call read_sheets(input, values)
      if (present(text)) then
        pair = prepare_pair(pair_input(values%materials(1), values%materials(2), &
                                       values%thickness(1), values%separation(1), &
                                       values%resistivity(1), options%bounce_order, &
                                       options%passive))
        call show_sheets(input%output, pair, values%resistivity(1))
      end if
      call read_angles(input, values)
      if (present(text)) call run_plot(input%output, pair, options, values, text)
    end do
    call input%finish()
  end subroutine read_deck

  type(run_options) function read_options(input) result(options)
    type(deck), intent(inout) :: input
    integer :: counts(4)

    call input%prompt("NUMBER OF PLOTS, IPRINT, #OF RAYS:")
    counts = unset_integer
    call read_list(input, [character(len=name_length) :: "NPLOT", "IPRINT", "M", "M2"], &
                   integers=counts)
    call input%require_count(counts(1), "NPLOT", most_plots)
    call input%require_count(counts(3), "M", most_bounces)
    options = run_options(counts(1), counts(2), counts(3), counts(4), &
                          passive=input%output%option /= "--branch forward")
  end function read_options

  subroutine read_sheets(input, values)
    type(deck), intent(inout) :: input
    type(plot_values), intent(inout) :: values

    call input%prompt("LAYER REL. PERMITT., PERMEAB. AND THICKNESS (WL)")
    call read_list(input, [character(len=name_length) :: "ER", "UR", "THICK"], &
                   complexes=values%materials, reals=values%thickness)
    call require_material(input, values%materials(1), "ER")
    call require_material(input, values%materials(2), "UR")
    call input%require_length(values%thickness(1), "THICK", may_be_zero=.false.)

    call input%prompt("IS THIS SIMULATING A THIN DIEL.H.P. ON A RES SHEET?")
    call read_list(input, ["ISIM"], integers=values%touching)
    if (values%touching(1) == 1) then
      values%separation = values%thickness/2
    else
      call input%prompt("SEPARATION BETWEEN THE DIEL. AND RES. H.P.s:")
      call read_list(input, ["D"], reals=values%separation)
    end if
    call input%require_length(values%separation(1), "D", may_be_zero=.false.)

    call input%prompt("NORM. RESISTIVITY OF THE RES. HALF PLANE:")
    call read_list(input, ["RES"], complexes=values%resistivity)
    call require_resistivity(input, values%resistivity(1))
  end subroutine read_sheets

  !> One that is active only by rounding becomes lossless, by the rule of pyscatter/_checks.py.
  subroutine require_resistivity(input, resistivity)
    type(deck), intent(in) :: input
    complex(dp), intent(inout) :: resistivity

    associate (size => 1 + abs(resistivity))
      call input%require(-resistivity%re < rounding*size*min(size, 1e7_dp), "RES", &
                         "a negative real part makes the sheet active")
    end associate
    if (resistivity%re < 0) resistivity%re = 0
  end subroutine require_resistivity

  subroutine require_material(input, material, field)
    type(deck), intent(in) :: input
    complex(dp), intent(inout) :: material  !! made lossless if it is active only by rounding
    character(len=*), intent(in) :: field

    call input%require(material /= 0, field, "must not be zero")
    call input%require(abs(material) <= 1e100_dp, field, "the limit is 1e100")
    call input%require(material%im <= rounding*abs(material%re), field, &
                       "active: by the sign convention exp(+jwt), a lossy material has a " &
                       //"negative imaginary part")
    if (material%im > 0) material%im = 0
  end subroutine require_material

  subroutine read_angles(input, values)
    type(deck), intent(inout) :: input
    type(plot_values), intent(inout) :: values
    character(len=*), parameter :: fields(*) = ["PHI ", "PHS ", "DPHI", "DPHS", "NPTS"]

    call input%prompt("INITIAL INCIDENCE AND SCATTERING ANGLES (DEG): ")
    call read_list(input, fields(1:2), reals=values%starts)
    call require_angles(input, values%starts, fields(1:2))
    call input%prompt("INCREMENTS IN INCIDENT AND SCATTERING ANGLES, # OF PTS: ")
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

  subroutine show_sheets(output, pair, resistivity)
    type(console), intent(in) :: output
    type(prepared_pair), intent(in) :: pair
    complex(dp), intent(in) :: resistivity
    character(len=line_length) :: lines(3)
    complex(dp) :: combined

    lines(1) = " ETAR: Infinity"
    if (resistivity /= 0) write (lines(1), *) "ETAR:", 1/(2*resistivity)
    combined = 1/(pair%normal_admittance + pair%magnetic_admittance)
    write (lines(2), *) "OLD TEMPC: ", combined*(2/pair%root_scale - 1)
    write (lines(3), *) "ETAES, ETAMS, ETAS: ", 1/pair%normal_admittance, &
      1/pair%magnetic_admittance, combined
    call show(output, lines)
  end subroutine show_sheets

  subroutine run_plot(output, pair, options, values, text)
    type(console), intent(in) :: output
    type(prepared_pair), intent(in) :: pair
    type(run_options), intent(in) :: options
    type(plot_values), intent(in) :: values
    type(text_buffer), intent(inout) :: text
    complex(dp), allocatable :: fields(:, :), totals(:)
    real(dp), allocatable :: phi0(:), phi(:)
    character(len=line_length) :: line
    integer :: i

    allocate (phi0, source=sweep_angles(values%starts(1), values%steps(1), values%points(1)))
    allocate (phi, source=sweep_angles(values%starts(2), values%steps(2), values%points(1)))
    allocate (fields(mechanism_count, size(phi)), totals(size(phi)))
    call mechanism_fields(pair, phi, phi0, fields)
    do i = 1, size(phi)
      totals(i) = summed_field(fields(:, i), options%highest_order)
      if (options%verbosity == 1) call show_mechanisms(output, phi0(i), phi(i), fields(:, i))
      write (line, *) "ANG,HZ: ", phi(i), echowidth_db(totals(i)), 2*pi*totals(i)**2
      call show(output, [line])
    end do
    call print_pattern(phi, totals, text)
  end subroutine run_plot

  !> The lines of IPRINT = 1. The middle sums are the pairs that should be continuous at 90 degrees.
  subroutine show_mechanisms(output, phi0, phi, fields)
    type(console), intent(in) :: output
    real(dp), intent(in) :: phi0, phi
    complex(dp), intent(in) :: fields(mechanism_count)
    character(len=line_length) :: lines(4)

    write (lines(1), *) phi0*degree, phi, fields(1:2)
    write (lines(2), *) fields([2, 3, 6]) + fields([4, 5, 8])
    write (lines(3), *) fields(7) + fields(9), fields(10)
    write (lines(4), *) fields(3:8)
    call show(output, lines)
  end subroutine show_mechanisms

  subroutine show(output, lines)
    type(console), intent(in) :: output
    character(len=*), intent(in) :: lines(:)
    integer :: i

    do i = 1, size(lines)
      call output%write_line(trim(lines(i)))
    end do
  end subroutine show

end program dielrhp
