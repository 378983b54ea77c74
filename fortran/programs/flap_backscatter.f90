!> Appendix I of Tsai and Rudduck (1968): flap-backscatter < DECK
program flap_backscatter
  use pyscatter_consoles, only: console, open_console
  use pyscatter_constants, only: dp
  use pyscatter_backscatter, only: flap_geometry, panel_outcome, card_points, solve_backscatter, &
                                   last_panel, term_count
  use pyscatter_backscatter_printout, only: print_backscatter, rows_per_point
  use pyscatter_deck_input, only: deck, open_deck, most_points
  use pyscatter_fixed_cards, only: read_case_card
  use pyscatter_text_buffers, only: text_buffer
  implicit none (type, external)

  type :: case_card
    type(flap_geometry) :: geometry
    integer :: points
  end type case_card

  call run(open_console("flap-backscatter"))

contains

  !> The whole deck is read first, so that a bad one prints nothing.
  subroutine read_deck(output, cards)
    type(console), intent(in) :: output
    type(case_card), allocatable, intent(out) :: cards(:)
    character(len=*), parameter :: fields(*) = [character(len=20) :: &
      "A (columns 1-10)", "F (columns 11-20)", "D (columns 21-30)", "NF (columns 31-35)"]
    type(deck) :: input
    real(dp) :: lengths(3)
    integer :: points, count

    input = open_deck(output)
    allocate (cards(1))
    count = 0
    do
      call read_case_card(input, "(3F10.4,I5)", fields, lengths, points)
      if (points == 0) exit
      call input%require_width(lengths(1), fields(1))
      call input%require_length(lengths(2), fields(2), may_be_zero=.true.)
      call input%require_length(lengths(3), fields(3), may_be_zero=.false.)
      call input%count_rows(points, fields(4), most_points)
      count = count + 1
      if (count > size(cards)) cards = [cards, cards]
      cards(count) = case_card(flap_geometry(lengths(1), lengths(2), lengths(3)), points)
    end do
    cards = cards(:count)
  end subroutine read_deck

  subroutine run(output)
    type(console), intent(in) :: output
    type(case_card), allocatable :: cards(:)
    type(flap_geometry) :: previous
    integer :: i

    call read_deck(output, cards)
    previous = flap_geometry(0, 0, 0)
    do i = 1, size(cards)
      call run_card(output, cards(i), previous)
      previous = cards(i)%geometry
    end do
  end subroutine run

  subroutine run_card(output, card, previous)
    type(console), intent(in) :: output
    type(case_card), intent(in) :: card
    type(flap_geometry), intent(in) :: previous
    integer, parameter :: rows_per_piece = 10000
    real(dp), allocatable :: y(:)
    complex(dp), allocatable :: terms(:, :)
    type(panel_outcome) :: outcomes(0:last_panel)
    type(text_buffer) :: text
    integer :: first

    allocate (y, source=card_points(card%geometry%width, card%points))
    allocate (terms(card%points, term_count))
    call solve_backscatter(card%geometry, y, terms, outcomes)
    do first = 1, rows_per_point*card%points, rows_per_piece
      call print_backscatter(card%geometry, previous, y, terms, outcomes, first, &
                             first + rows_per_piece - 1, text)
      call output%write_text(text)
    end do
  end subroutine run_card

end program flap_backscatter
