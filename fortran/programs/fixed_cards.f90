!> Formatted READs of the 1968 cards: real fields of ten columns, then a count of five.
module fixed_cards
  use constants, only: dp
  use deck_input, only: deck
  implicit none (type, external)
  private
  public :: read_case_card, read_fields

contains

  !> Read the next case. A count of 0, a blank card or the end of the input give count = 0.
  subroutine read_case_card(input, format, fields, reals, count)
    type(deck), intent(inout) :: input
    character(len=*), intent(in) :: format
    character(len=*), intent(in) :: fields(:)  !! the names of the reals, then of the count
    real(dp), intent(out) :: reals(:)
    integer, intent(out) :: count
    character(len=len(format)) :: count_as_text
    character(len=5) :: count_field
    logical :: found
    integer :: status

    call input%next_card(found)
    call input%require(input%rows > 0 .or. input%card /= "", fields(1), &
                       "missing; the deck is empty or cut short")
    if (.not. found) call input%warn("the end card is missing; is the deck cut short?")
    call read_fields(input, format, fields, reals)
    read (input%card, format, iostat=status) reals, count
    call input%require(status == 0, fields(size(fields)), "not a whole number")
    if (count /= 0) return

    ! A READ takes a blank count for 0, so a card cut short would end the run in silence.
    count_as_text = format(:index(format, "I5") - 1)//"A5)"
    read (input%card, count_as_text) reals, count_field
    call input%require(count_field /= "" .or. all(reals == 0), fields(size(fields)), &
                       "missing; the card is cut short")
    call input%warn_of_more_cards()
  end subroutine read_case_card

  !> Read the current card's reals, one more at a time, so that a failure names its field.
  subroutine read_fields(input, format, fields, reals)
    type(deck), intent(inout) :: input
    character(len=*), intent(in) :: format, fields(:)
    real(dp), intent(out) :: reals(:)
    integer :: field, status

    input%card = input%card//repeat(" ", 80)
    do field = 1, size(reals)
      read (input%card, format, iostat=status) reals(:field)
      call input%require(status == 0, fields(field), "not a number")
      call input%require(abs(reals(field)) <= huge(1.0_dp), fields(field), "not a finite number")
    end do
  end subroutine read_fields

end module fixed_cards
