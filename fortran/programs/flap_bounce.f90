!> Appendix II of Tsai and Rudduck (1968): flap-bounce < DECK
program flap_bounce
  use pyscatter_consoles, only: console, open_console
  use pyscatter_constants, only: dp
  use pyscatter_bounce_printout, only: print_launch, print_bounces
  use pyscatter_bounces, only: guide_launch, bounce_card, launch_from, sum_bounces
  use pyscatter_deck_input, only: deck, open_deck, most_bounces
  use pyscatter_fixed_cards, only: read_case_card, read_real_card
  use pyscatter_text_buffers, only: text_buffer
  implicit none (type, external)

  type :: case_card
    type(bounce_card) :: values
    integer :: bounces, number
  end type case_card

  call run(open_console("flap-bounce"))

contains

  !> The whole deck is read first, so that a bad one prints nothing.
  subroutine run(output)
    type(console), intent(in) :: output
    type(deck) :: input
    type(case_card), allocatable :: cards(:)
    type(guide_launch) :: launch
    type(text_buffer) :: text
    real(dp) :: width
    integer :: i

    input = open_deck(output)
    width = read_width(input)
    call read_cases(input, cards)
    launch = launch_from(width)
    call print_launch(width, launch, text)
    call output%write_text(text)
    call warn_if_divergent(input, launch, cards)
    do i = 1, size(cards)
      call print_bounces(launch, cards(i)%values, cards(i)%bounces, text)
      call output%write_text(text)
    end do
  end subroutine run

  real(dp) function read_width(input) result(width)
    type(deck), intent(inout) :: input
    character(len=*), parameter :: field = "A (columns 1-10)"
    real(dp) :: values(1)

    call read_real_card(input, "(F10.4)", [field], values)
    width = values(1)
    call input%require_width(width, field)
  end function read_width

  subroutine read_cases(input, cards)
    type(deck), intent(inout) :: input
    type(case_card), allocatable, intent(out) :: cards(:)
    character(len=*), parameter :: fields(*) = [character(len=24) :: &
      "D (columns 1-10)", "F (columns 11-20)", "Re XA1 (columns 21-30)", "Im XA1 (columns 31-40)", &
      "Re XA2 (columns 41-50)", "Im XA2 (columns 51-60)", "K (columns 61-65)"]
    real(dp) :: values(6)
    integer :: k, count

    allocate (cards(1))
    count = 0
    do
      call read_case_card(input, "(6F10.6,I5)", fields, values, k)
      if (k == 0) exit
      call input%require_length(values(1), fields(1), may_be_zero=.false.)
      call input%require_length(values(2), fields(2), may_be_zero=.true.)
      call input%count_rows(k, fields(7), most_bounces + 1)
      count = count + 1
      if (count > size(cards)) cards = [cards, cards]
      cards(count) = case_card(bounce_card(values(1), values(2), cmplx(values(3), values(4), dp), &
                                           cmplx(values(5), values(6), dp)), k - 1, input%number)
    end do
    cards = cards(:count)
  end subroutine read_cases

  !> Once for the whole deck.
  subroutine warn_if_divergent(input, launch, cards)
    type(deck), intent(in) :: input
    type(guide_launch), intent(in) :: launch
    type(case_card), intent(in) :: cards(:)
    logical, allocatable :: diverges(:)
    character(len=40) :: others
    complex(dp) :: gamma
    integer :: i

    allocate (diverges(size(cards)))
    do i = 1, size(cards)
      call sum_bounces(launch, cards(i)%values, cards(i)%bounces, gamma, diverges(i))
    end do
    if (.not. any(diverges)) return
    write (others, "(a,i0,a)") ", the first of ", count(diverges), " such cards"
    if (count(diverges) == 1) others = ""
    call input%warn(cards(findloc(diverges, .true., dim=1))%number, &
                    "the bounce series diverges"//trim(others)//". Check the sign of XA1 and " &
                    //"XA2: they are minus what flap-backscatter prints. If it is right, the " &
                    //"sheet is too close")
  end subroutine warn_if_divergent

end program flap_bounce
