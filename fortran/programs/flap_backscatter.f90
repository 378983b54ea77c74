!> Appendix I of Tsai and Rudduck (1968): flap-backscatter < DECK
program flap_backscatter
  use consoles, only: console, open_console
  use constants, only: dp
  use backscatter, only: flap_geometry, card_points, solve_backscatter
  use backscatter_printout, only: print_backscatter
  use deck_input, only: deck, open_deck, most_points
  use fixed_cards, only: read_case_card
  use text_buffers, only: text_buffer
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
    type(text_buffer) :: text
    real(dp), allocatable :: y(:)
    integer :: i

    call read_deck(output, cards)
    previous = flap_geometry(0, 0, 0)
    do i = 1, size(cards)
      associate (geometry => cards(i)%geometry)
        y = card_points(geometry%width, cards(i)%points)
        call print_backscatter(geometry, previous, y, solve_backscatter(geometry, y), text)
        previous = geometry
      end associate
      call output%write_text(text)
    end do
  end subroutine run

end program flap_backscatter
