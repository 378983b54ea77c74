!> Cards from standard input, and the messages and exits of the three programs.
module deck_input
  use, intrinsic :: iso_c_binding, only: c_int
  use, intrinsic :: iso_fortran_env, only: input_unit, error_unit
  use constants, only: dp
  use text_buffers, only: text_buffer
  implicit none (type, external)
  private
  public :: open_deck, write_text

  ! The same limits as in pyscatter/legacy/reading/_limits.py.
  integer, parameter, public :: most_points = 2000000, most_plots = 100000, most_bounces = 20000
  integer, parameter :: most_rows = 5000000
  real(dp), parameter :: longest = 1e5_dp

  type, public :: deck
    character(len=:), allocatable :: program, option, card
    logical :: ended = .false.  !! there are no more cards
    integer :: number = 0  !! of the current card
    integer :: rows = 0  !! points or bounces asked for so far
  contains
    procedure :: next_card, warn, warn_of_more_cards, give_up
    procedure :: require, require_length, require_width, require_count, count_rows
  end type deck

  interface
    !> Unlike STOP, this prints nothing of its own.
    subroutine c_exit(status) bind(c, name="exit")
      import :: c_int
      implicit none (type, external)
      integer(c_int), value, intent(in) :: status
    end subroutine c_exit

    integer(c_int) function c_isatty(descriptor) bind(c, name="isatty")
      import :: c_int
      implicit none (type, external)
      integer(c_int), value, intent(in) :: descriptor
    end function c_isatty
  end interface

contains

  !> Given an argument that it does not know, a program says so rather than wait for input.
  type(deck) function open_deck(program, options) result(input)
    character(len=*), intent(in) :: program
    character(len=*), intent(in), optional :: options(:)  !! the command lines that are allowed
    character(len=:), allocatable :: usage
    character(len=64) :: argument
    integer :: i

    input%program = program
    input%card = ""
    input%option = ""
    do i = 1, command_argument_count()
      call get_command_argument(i, argument)
      if (index(argument, "=") > 0) argument(index(argument, "="):index(argument, "=")) = " "
      input%option = trim(adjustl(input%option//" "//argument))
    end do
    if (input%option == "") return
    usage = "usage: "//program
    if (present(options)) then
      if (any(options == input%option)) return
      do i = 1, size(options)
        usage = usage//" ["//trim(options(i))//"]"
      end do
    end if
    usage = usage//" < DECK"
    if (input%option /= "-h" .and. input%option /= "--help") call input%give_up(usage)
    print "(A)", usage, "The deck is read from standard input; 'pyscatter examples' lists some."
    call c_exit(0_c_int)
  end function open_deck

  !> Read a card of any length into input%card.
  subroutine next_card(input, found)
    class(deck), intent(inout) :: input
    logical, intent(out) :: found
    character(len=4096) :: piece
    integer :: status, length

    input%card = ""
    input%number = input%number + 1
    do while (.not. input%ended)
      length = 0
      read (input_unit, "(A)", advance="no", size=length, iostat=status) piece
      input%card = input%card//piece(:length)
      if (is_iostat_eor(status)) exit
      input%ended = status /= 0
    end do
    found = .not. input%ended .or. len(input%card) > 0
  end subroutine next_card

  subroutine warn(input, message)
    class(deck), intent(in) :: input
    character(len=*), intent(in) :: message

    write (error_unit, "(A,': warning: card ',I0,': ',A)") input%program, input%number, message
  end subroutine warn

  !> Call this when the deck should have ended.
  subroutine warn_of_more_cards(input)
    class(deck), intent(inout) :: input
    logical :: found

    ! Someone who is typing the deck has finished.
    found = c_isatty(0_c_int) == 0
    do while (found)
      call input%next_card(found)
      if (verify(input%card, " 0.") == 0) cycle  ! blank, or another end card
      call input%warn("this card and any after it follow the end of the deck, and are ignored")
      exit
    end do
  end subroutine warn_of_more_cards

  !> End the run with exit status 2.
  subroutine give_up(input, message)
    class(deck), intent(in) :: input
    character(len=*), intent(in) :: message

    write (error_unit, "(A)") input%program//": error: "//message
    call c_exit(2_c_int)
  end subroutine give_up

  subroutine require(input, condition, field, message)
    class(deck), intent(in) :: input
    logical, intent(in) :: condition
    character(len=*), intent(in) :: field, message
    character(len=16) :: card

    if (condition) return
    write (card, "('card ',I0)") input%number
    call input%give_up(trim(card)//", "//trim(field)//": "//message)
  end subroutine require

  subroutine require_length(input, length, field, may_be_zero)
    class(deck), intent(in) :: input
    real(dp), intent(in) :: length
    character(len=*), intent(in) :: field
    logical, intent(in) :: may_be_zero

    call input%require(length >= 0, field, "a length must not be negative")
    call input%require(length > 0 .or. may_be_zero, field, "must be positive")
    call input%require(length <= longest, field, "the limit is 100000 wavelengths")
  end subroutine require_length

  subroutine require_width(input, width, field)
    class(deck), intent(in) :: input
    real(dp), intent(in) :: width
    character(len=*), intent(in) :: field

    call input%require_length(width, field, may_be_zero=.false.)
    call input%require(width > 0.5_dp, field, "the guide is at or below its cut-off width 0.5")
  end subroutine require_width

  subroutine require_count(input, count, field, limit)
    class(deck), intent(in) :: input
    integer, intent(in) :: count, limit
    character(len=*), intent(in) :: field
    character(len=32) :: message

    call input%require(count >= 0, field, "a count must not be negative")
    write (message, "('the limit is ',I0)") limit
    call input%require(count <= limit, field, trim(message))
  end subroutine require_count

  !> Check a card's points or bounces, and add them to the deck's.
  subroutine count_rows(input, count, field, limit)
    class(deck), intent(inout) :: input
    integer, intent(in) :: count, limit
    character(len=*), intent(in) :: field

    call input%require_count(count, field, limit)
    input%rows = input%rows + count
    call input%require(input%rows <= most_rows, field, "the limit is 5000000 for the whole deck")
  end subroutine count_rows

  !> Write finished lines, and empty the buffer.
  subroutine write_text(unit, text)
    integer, intent(in) :: unit
    type(text_buffer), intent(inout) :: text

    ! The end of the record supplies the last newline.
    if (text%length > 0) write (unit, "(A)") text%characters(:text%length - 1)
    text%length = 0
  end subroutine write_text

end module deck_input
