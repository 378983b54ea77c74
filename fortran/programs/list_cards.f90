!> List-directed READs whose failures name the card and the field.
module pyscatter_list_cards
  use pyscatter_constants, only: dp
  use pyscatter_deck_input, only: deck
  use pyscatter_plain_text, only: blanks, is_complex, is_digits, is_real, is_remark, last_column, &
                                  last_data_column
  implicit none (type, external)
  private
  public :: read_list

  !> Start variables with these to learn whether a slash or a null value left them without one.
  real(dp), parameter, public :: unset_real = -huge(1.0_dp)
  integer, parameter, public :: unset_integer = -huge(1)

  !> How far the cards of one READ are plain.
  type :: list_survey
    integer :: wanted  !! values that are still to come
    logical :: after_value = .false.  !! so that a comma is no null value
    integer :: card = 0  !! the first that is not plain
    character(len=:), allocatable :: reason
  end type list_survey

contains

  !> One READ statement. Each of DIELRHP's takes its complex, real and whole numbers in that order.
  subroutine read_list(input, fields, complexes, reals, integers)
    type(deck), intent(inout) :: input
    character(len=*), intent(in) :: fields(:)
    complex(dp), intent(inout), optional :: complexes(:)
    real(dp), intent(inout), optional :: reals(:)
    integer, intent(inout), optional :: integers(:)
    complex(dp), allocatable :: z(:)
    real(dp), allocatable :: x(:)
    integer, allocatable :: n(:)

    allocate (z(0), x(0), n(0))
    if (present(complexes)) z = complexes
    if (present(reals)) x = reals
    if (present(integers)) n = integers
    call read_items(input, fields, z, x, n)
    if (present(complexes)) complexes = z
    if (present(reals)) reals = x
    if (present(integers)) integers = n
  end subroutine read_list

  !> Ask for one more item at a time, and for one more card whenever the text runs out.
  subroutine read_items(input, fields, z, x, n)
    type(deck), intent(inout) :: input
    character(len=*), intent(in) :: fields(:)
    complex(dp), intent(inout) :: z(:)
    real(dp), intent(inout) :: x(:)
    integer, intent(inout) :: n(:)
    character(len=:), allocatable :: cards
    type(list_survey) :: survey
    logical :: found
    integer :: item, status

    cards = " "
    survey%wanted = size(fields)
    do item = 1, size(fields)
      do
        read (cards, *, iostat=status) z(:min(item, size(z))), x(:min(item - size(z), size(x))), &
          n(:item - size(z) - size(x))
        if (.not. (is_iostat_end(status) .or. (status /= 0 .and. inside_parentheses(cards)))) exit
        call input%next_card(found)
        call input%require(found, fields(item), "missing; the deck is empty or cut short")
        if (input%card /= "") cards = cards//trim(input%card)//" "
        if (survey%card == 0) call survey_card(input, survey)
      end do

      call input%require(status == 0 .or. index(cards, "*") == 0, fields(item), "not a number of " &
                         //"its type, or under a repeat count that began with another type")
      if (item <= size(z)) then
        call input%require(status == 0, fields(item), "not a complex number such as (5.0,-1.0)")
        call require_value(input, fields(item), [real(z(item)), aimag(z(item))])
      else if (item <= size(z) + size(x)) then
        call input%require(status == 0, fields(item), "not a number")
        call require_value(input, fields(item), [x(item - size(z))])
      else
        call input%require(status == 0, fields(item), "not a whole number within the limit")
        call input%require(n(item - size(z) - size(x)) > unset_integer, fields(item), "missing")
      end if
    end do
    if (survey%card > 0) call input%doubt("", survey%reason, survey%card)
  end subroutine read_items

  !> Plain cards have a constant for each variable, and after the last at most a remark.
  subroutine survey_card(input, survey)
    type(deck), intent(in) :: input
    type(list_survey), intent(inout) :: survey
    character(len=:), allocatable :: rest
    integer :: first, last, values

    last = 0
    do while (survey%wanted > 0)
      if (verify(input%card(last + 1:), blanks) == 0) return
      first = last + verify(input%card(last + 1:), blanks)
      if (survey%after_value .and. input%card(first:first) == ",") then
        survey%after_value = .false.
        last = first
        cycle
      end if
      last = first - 1 + word_length(input%card(first:))
      values = plain_values(input%card(first:last))
      if (values == 0) then
        call note("a value is null, cut off by a slash, or not a plain number")
      else if (first > last_data_column .and. last <= last_column &
               .and. index(input%card(first:last), ".") == 0) then
        call note("columns 73-80 are read as data, not as a sequence number")
      end if
      if (survey%card > 0) return
      survey%wanted = survey%wanted - values
      survey%after_value = .true.
    end do

    ! A slash that touches the text after it may be meant as a fraction's.
    rest = input%without_number()//"  "
    rest = rest(min(last, len(rest) - 2) + 1:)
    if (survey%wanted < 0 .or. .not. is_remark(rest) &
        .or. (rest(1:1) == "/" .and. rest(2:2) /= " ")) then
      call note("what follows the last value that the program reads is ignored")
    end if

  contains

    subroutine note(reason)
      character(len=*), intent(in) :: reason

      survey%card = input%number
      survey%reason = reason
    end subroutine note

  end subroutine survey_card

  !> Up to the first separator outside parentheses.
  pure integer function word_length(text) result(length)
    character(len=*), intent(in) :: text
    integer :: closing

    closing = 0
    if (scan(text, "(") < scan(text//" ", blanks//",/") .and. scan(text, "(") > 0) then
      closing = index(text, ")")
    end if
    length = closing + scan(text(closing + 1:)//" ", blanks//",/") - 1
  end function word_length

  !> How many values a word such as 1.5 or 2*(1,0) gives; 0 if it is not plain.
  pure integer function plain_values(word) result(values)
    character(len=*), intent(in) :: word
    integer :: star, status

    values = 0
    star = index(word, "*")
    if (.not. (is_real(word(star + 1:)) .or. is_complex(word(star + 1:)))) return
    if (star == 0) then
      values = 1
    else if (is_digits(word(:star - 1))) then
      read (word(:star - 1), *, iostat=status) values
      if (status /= 0) values = 0
    end if
  end function plain_values

  subroutine require_value(input, field, parts)
    type(deck), intent(in) :: input
    character(len=*), intent(in) :: field
    real(dp), intent(in) :: parts(:)

    call input%require(all(parts /= unset_real), field, "missing")
    call input%require(all(abs(parts) <= huge(1.0_dp)), field, "not a finite number")
  end subroutine require_value

  !> Whether a complex number goes on on the next card.
  pure logical function inside_parentheses(text)
    character(len=*), intent(in) :: text

    inside_parentheses = index(text, "(", back=.true.) > index(text, ")", back=.true.)
  end function inside_parentheses

end module pyscatter_list_cards
