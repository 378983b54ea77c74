!> List-directed READs whose failures name the card and the field.
module list_cards
  use constants, only: dp
  use deck_input, only: deck
  implicit none (type, external)
  private
  public :: read_list

  !> Start variables with these to learn whether a slash or a null value left them without one.
  real(dp), parameter, public :: unset_real = -huge(1.0_dp)
  integer, parameter, public :: unset_integer = -huge(1)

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
    logical :: found
    integer :: item, status

    cards = " "
    do item = 1, size(fields)
      do
        read (cards, *, iostat=status) z(:min(item, size(z))), x(:min(item - size(z), size(x))), &
          n(:item - size(z) - size(x))
        if (.not. (is_iostat_end(status) .or. (status /= 0 .and. inside_parentheses(cards)))) exit
        call input%next_card(found)
        call input%require(found, fields(item), "missing; the deck is empty or cut short")
        cards = cards//input%card//" "
      end do

      if (item <= size(z)) then
        call input%require(status == 0, fields(item), "not a complex number such as (5.0,-1.0)")
        call require_value(input, fields(item), [real(z(item)), aimag(z(item))])
      else if (item <= size(z) + size(x)) then
        call input%require(status == 0, fields(item), "not a number")
        call require_value(input, fields(item), [x(item - size(z))])
      else
        call input%require(status == 0, fields(item), "not a whole number within the limit")
        call input%require(n(item - size(z) - size(x)) /= unset_integer, fields(item), "missing")
      end if
    end do
  end subroutine read_items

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

end module list_cards
