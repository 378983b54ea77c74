!> Formatted READs of the 1968 cards: real fields of ten columns, then perhaps a count of five.
module pyscatter_fixed_cards
  use pyscatter_constants, only: dp
  use pyscatter_deck_input, only: deck
  use pyscatter_plain_text, only: is_real, is_remark, is_whole, last_column
  implicit none (type, external)
  private
  public :: read_case_card, read_real_card

  integer, parameter :: real_width = 10, count_width = 5

contains

  !> Read the next case. A count of 0, a blank card or the end of the input give count = 0.
  subroutine read_case_card(input, format, fields, reals, count)
    type(deck), intent(inout) :: input
    character(len=*), intent(in) :: format
    character(len=*), intent(in) :: fields(:)  !! the names of the reals, then of the count
    real(dp), intent(out) :: reals(:)
    integer, intent(out) :: count
    character(len=len(format)) :: count_as_text
    character(len=count_width) :: count_field
    logical :: found
    integer :: status

    call input%next_card(found)
    call input%require(input%rows > 0 .or. input%card /= "", fields(1), &
                       "missing; the deck is empty or cut short")
    if (.not. found) call input%doubt("", "the end card is missing; the deck may be cut short")
    call read_reals(input, format, fields, reals)
    read (input%card, format, iostat=status) reals, count
    call input%require(status == 0, fields(size(fields)), "not a whole number")

    ! A READ takes a blank count for 0, so a card cut short would end the run in silence.
    count_as_text = format(:index(format, "I5") - 1)//"A5)"
    read (input%card, count_as_text) reals, count_field
    call input%require(count_field /= "" .or. all(reals == 0), fields(size(fields)), &
                       "missing; the card is cut short")

    ! After a case, nothing but zeros ends the deck wherever they stand.
    if (input%rows == 0 .or. verify(input%without_number(), " 0.") > 0) then
      call doubt_unless_plain(input, fields, reals, count)
    end if
    if (count == 0) call input%finish()
  end subroutine read_case_card

  !> Read a card without a count.
  subroutine read_real_card(input, format, fields, reals)
    type(deck), intent(inout) :: input
    character(len=*), intent(in) :: format, fields(:)
    real(dp), intent(out) :: reals(:)
    logical :: found

    call input%next_card(found)
    call input%require(input%card /= "", fields(1), "the deck is empty")
    call read_reals(input, format, fields, reals)
    call doubt_unless_plain(input, fields, reals)
  end subroutine read_real_card

  !> Read the current card's reals, one more at a time, so that a failure names its field.
  subroutine read_reals(input, format, fields, reals)
    type(deck), intent(inout) :: input
    character(len=*), intent(in) :: format, fields(:)
    real(dp), intent(out) :: reals(:)
    integer :: field, status

    input%card = input%card//repeat(" ", last_column)
    do field = 1, size(reals)
      read (input%card, format, iostat=status) reals(:field)
      call input%require(status == 0, fields(field), "not a number")
      call input%require(abs(reals(field)) <= huge(1.0_dp), fields(field), "not a finite number")
    end do
  end subroutine read_reals

  !> A plain card has each number within its columns, and after them at most a remark.
  subroutine doubt_unless_plain(input, fields, reals, count)
    type(deck), intent(in) :: input
    character(len=*), intent(in) :: fields(:)
    real(dp), intent(in) :: reals(:)
    integer, intent(in), optional :: count
    character(len=:), allocatable :: rest, word
    integer :: field

    rest = input%without_number()
    do field = 1, size(reals)
      word = trim(adjustl(rest(:real_width)))
      rest = rest(real_width + 1:)
      if (verify(word, "0") == 0 .or. (is_real(word) .and. index(word, ".") > 0)) cycle
      call doubt_card(fields(field), "not one number with a decimal point")
      return
    end do
    if (present(count)) then
      if (rest(count_width:count_width) == "" &
          .or. .not. is_whole(trim(adjustl(rest(:count_width))))) then
        call doubt_card(fields(size(fields)), "not one right-justified whole number")
        return
      end if
      rest = rest(count_width + 1:)
    end if
    if (rest(:1) /= "" .or. .not. is_remark(rest)) then
      call doubt_card(fields(size(fields)), "what follows this field is ignored")
    end if

  contains

    subroutine doubt_card(name, reason)
      character(len=*), intent(in) :: name, reason
      character(len=:), allocatable :: values
      character(len=20) :: number
      integer :: field

      values = ""
      do field = 1, size(reals)
        ! Compilers differ in what they print for G0.7, so the widths are given.
        write (number, "(G16.7)") reals(field)
        values = values//" "//trim(adjustl(number))
      end do
      if (present(count)) then
        write (number, "(I0)") count
        values = values//" "//trim(number)
      end if
      call input%doubt(name, reason//". The card is read as"//values)
    end subroutine doubt_card

  end subroutine doubt_unless_plain

end module pyscatter_fixed_cards
