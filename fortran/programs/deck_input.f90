!> Cards from standard input, the limits of a deck, and messages that name a card.
module pyscatter_deck_input
  use, intrinsic :: iso_c_binding, only: c_int
  use, intrinsic :: iso_fortran_env, only: int64
  use pyscatter_consoles, only: console
  use pyscatter_constants, only: dp
  use pyscatter_plain_text, only: has_control_character, is_numbered, last_data_column
  use pyscatter_text_buffers, only: text_buffer
  implicit none (type, external)
  private
  public :: open_deck

  ! The same limits as in pyscatter/legacy/reading, _limits.py and _cards.py.
  integer, parameter, public :: most_points = 2000000, most_plots = 100000, most_bounces = 20000
  integer, parameter :: most_rows = 5000000
  real(dp), parameter :: longest = 1e5_dp
  integer, parameter :: most_cards = 200000, most_columns = 10000, most_bytes = 32000000

  integer, parameter :: line_feed = 10, carriage_return = 13, nothing = 256

  character(len=*), parameter :: advice = "; compare 'pyscatter run'"
  character(len=*), parameter :: utf8_mark = char(239)//char(187)//char(191)

  type, public :: deck
    type(console) :: output
    character(len=:), allocatable :: card  !! the current one
    integer :: number = 0  !! of the current card
    integer :: rows = 0  !! points or bounces asked for so far
    logical :: is_typed = .false.  !! at a terminal, as the program runs
    logical, private :: ended = .false., is_too_large = .false.
    integer, private :: filled_cards = 0, numbered_cards = 0, first_numbered = 0
    integer, private :: ahead = nothing, blank_cards = 0  !! read in search of a line's end
    integer(int64), private :: bytes = 0
    type(text_buffer), private :: kept  !! the cards so far
    integer(int64), private :: reread = -1  !! characters of them, after start_again
  contains
    procedure :: prompt, next_card, without_number, start_again, finish, warn, doubt
    procedure :: require, require_length, require_width, require_count, count_rows
  end type deck

  interface
    integer(c_int) function c_isatty(descriptor) bind(c, name="isatty")
      import :: c_int
      implicit none (type, external)
      integer(c_int), value, intent(in) :: descriptor
    end function c_isatty

    integer(c_int) function c_getchar() bind(c, name="getchar")
      import :: c_int
      implicit none (type, external)
    end function c_getchar
  end interface

contains

  type(deck) function open_deck(output) result(input)
    type(console), intent(in) :: output

    input%output = output
    input%card = ""
    input%is_typed = c_isatty(0_c_int) /= 0
  end function open_deck

  !> A deck that is not typed gets its prompts only when it has been checked, and is read again.
  subroutine prompt(input, question)
    class(deck), intent(in) :: input
    character(len=*), intent(in) :: question

    if (input%is_typed .or. input%reread >= 0) call input%output%write_line(" "//question)
  end subroutine prompt

  subroutine next_card(input, found)
    class(deck), intent(inout) :: input
    logical, intent(out) :: found
    integer :: length

    input%number = input%number + 1
    if (input%reread >= 0) then
      found = input%reread < input%kept%length
      length = index(input%kept%characters(input%reread + 1:input%kept%length), new_line("a"))
      input%card = input%kept%characters(input%reread + 1:input%reread + length - 1)
      input%reread = input%reread + length
      return
    end if
    call read_card(input)
    found = .not. input%ended .or. len(input%card) > 0
    if (.not. found) return
    if (input%number == 1) call check_encoding(input)
    call input%kept%add(input%card)
    call survey_card(input)
  end subroutine next_card

  !> Read a card of any length. Its end is sought here, since compilers differ on what a CR means.
  subroutine read_card(input)
    type(deck), intent(inout) :: input
    integer :: byte, used, returns

    if (input%is_typed) call input%output%flush_output()
    input%card = ""
    if (input%blank_cards > 0) then
      input%blank_cards = input%blank_cards - 1
      return
    end if
    used = 0
    byte = input%ahead
    if (byte == nothing) byte = c_getchar()
    do while (byte >= 0 .and. byte /= line_feed .and. byte /= carriage_return)
      call input%require(used < most_bytes, "", "the limit for a deck is 32000000 bytes")
      if (used == len(input%card)) input%card = input%card//repeat(" ", used + 128)
      used = used + 1
      input%card(used:used) = char(byte)
      byte = c_getchar()
    end do
    input%card = input%card(:used)
    input%ended = byte < 0

    ! A file that was converted twice has CR CR LF. Any other CR ends a card.
    returns = 0
    do while (byte == carriage_return .and. returns < most_bytes)
      returns = returns + 1
      byte = c_getchar()
    end do
    input%blank_cards = max(0, returns - merge(2, 1, byte == line_feed))
    input%ahead = merge(nothing, byte, byte == line_feed)
  end subroutine read_card

  !> UTF-16 shows by its mark, or by the zero byte beside a plain character.
  subroutine check_encoding(input)
    type(deck), intent(inout) :: input

    if (index(input%card, utf8_mark) == 1) input%card = input%card(len(utf8_mark) + 1:)
    call input%require(scan(input%card(:min(2, len(input%card))), char(0)//char(255)) == 0, "", &
                       "the deck is in UTF-16, or is not text; save it as UTF-8")
  end subroutine check_encoding

  !> What 'pyscatter run' minds on any card, even where a READ does not look.
  subroutine survey_card(input)
    type(deck), intent(inout) :: input

    if (has_control_character(input%card)) call input%doubt("", "it holds a control character")
    if (input%card /= "") input%filled_cards = input%filled_cards + 1
    if (is_numbered(input%card)) then
      if (input%numbered_cards == 0) input%first_numbered = input%number
      input%numbered_cards = input%numbered_cards + 1
    end if
    input%bytes = input%bytes + len(input%card) + 2  ! the line's end may be CR LF
    if (input%is_too_large) return
    input%is_too_large = input%number > most_cards .or. len(input%card) > most_columns &
                         .or. input%bytes + len(utf8_mark) > most_bytes
    if (input%is_too_large) call input%warn(input%number, "the deck is read, but passes the " &
                                            //"limit of 'pyscatter run' on cards, columns or bytes")
  end subroutine survey_card

  !> The current card, less its sequence number.
  pure function without_number(input) result(text)
    class(deck), intent(in) :: input
    character(len=:), allocatable :: text

    text = input%card
    if (is_numbered(text)) text = text(:last_data_column)
  end function without_number

  !> Give the same cards once more, without their warnings.
  subroutine start_again(input)
    class(deck), intent(inout) :: input

    input%number = 0
    input%rows = 0
    input%reread = 0
  end subroutine start_again

  !> Call this when the deck should have ended.
  subroutine finish(input)
    class(deck), intent(inout) :: input
    logical :: found

    ! Someone who is typing the deck has finished.
    found = .not. input%is_typed
    do while (found)
      call input%next_card(found)
      if (verify(input%without_number(), " 0.") == 0) cycle  ! blank, or another end card
      call input%doubt("", "this card and any after it follow the end of the deck, and are ignored")
      exit
    end do
    if (input%numbered_cards > 0 .and. 2*input%numbered_cards <= input%filled_cards) then
      call input%doubt("", "columns 73-80 may be data, since few cards have a sequence number", &
                       card=input%first_numbered)
    end if
  end subroutine finish

  subroutine warn(input, card, message)
    class(deck), intent(in) :: input
    integer, intent(in) :: card
    character(len=*), intent(in) :: message

    call input%output%say("warning: "//place(card, "")//message)
  end subroutine warn

  !> Warn that a card is not plain, so that 'pyscatter run' may take it otherwise.
  subroutine doubt(input, field, message, card)
    class(deck), intent(in) :: input
    character(len=*), intent(in) :: field, message
    integer, intent(in), optional :: card  !! by default the current one
    integer :: number

    if (input%reread >= 0) return
    number = input%number
    if (present(card)) number = card
    call input%output%say("warning: "//place(number, field)//message//advice)
  end subroutine doubt

  subroutine require(input, condition, field, message)
    class(deck), intent(in) :: input
    logical, intent(in) :: condition
    character(len=*), intent(in) :: field, message

    if (.not. condition) call input%output%give_up(place(input%number, field)//message//advice)
  end subroutine require

  !> What every message about a deck begins with.
  pure function place(card, field) result(text)
    integer, intent(in) :: card
    character(len=*), intent(in) :: field  !! may be empty
    character(len=:), allocatable :: text
    character(len=16) :: number

    write (number, "(I0)") card
    text = "card "//trim(number)
    if (field /= "") text = text//", "//trim(field)
    text = text//": "
  end function place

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

end module pyscatter_deck_input
