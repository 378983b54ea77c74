!> The pieces of a plain card, which a READ and 'pyscatter run' are sure to take alike.
!>
!> A READ makes numbers of much else. The programs run such a card too, but not in silence.
module pyscatter_plain_text
  implicit none (type, external)
  private
  public :: is_digits, is_whole, is_real, is_complex, is_remark, is_numbered, has_control_character

  character(len=*), parameter, public :: blanks = " "//achar(9)
  integer, parameter, public :: last_data_column = 72, last_column = 80

  character(len=*), parameter :: digits = "0123456789"
  character(len=*), parameter :: letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

contains

  pure logical function is_digits(word)
    character(len=*), intent(in) :: word

    is_digits = len(word) > 0 .and. verify(word, digits) == 0
  end function is_digits

  pure logical function is_whole(word)
    character(len=*), intent(in) :: word

    is_whole = is_digits(without_first(word, "+-"))
  end function is_whole

  !> Digits with at most one point, and perhaps an exponent. Old machines punched E+00 as E 00.
  pure logical function is_real(word)
    character(len=*), intent(in) :: word
    character(len=:), allocatable :: mantissa
    integer :: letter, point

    letter = scan(word//"E", "EeDd")
    mantissa = without_first(word(:letter - 1), "+-")
    point = index(mantissa, ".")
    is_real = is_digits(mantissa(:point - 1)//mantissa(point + 1:))
    if (letter > len(word)) return
    is_real = is_real .and. is_digits(without_first(word(letter + 1:), "+- "))
  end function is_real

  pure logical function is_complex(word)
    character(len=*), intent(in) :: word
    integer :: comma

    comma = index(word, ",")
    is_complex = index(word, "(") == 1 .and. index(word, ")") == len(word) &
                 .and. is_real(trim(adjustl(word(2:comma - 1)))) &
                 .and. is_real(trim(adjustl(word(comma + 1:len(word) - 1))))
  end function is_complex

  !> Whether the rest of a card is empty or words, rather than a number that would be dropped.
  pure logical function is_remark(rest)
    character(len=*), intent(in) :: rest

    is_remark = scan(rest//"!", letters//"!#") < scan(rest//"!0", digits)
  end function is_remark

  !> Whether columns 73-80 look like a sequence number, as in pyscatter/legacy/reading/_cards.py.
  pure logical function is_numbered(card)
    character(len=*), intent(in) :: card
    integer :: last, i

    last = len_trim(card)
    is_numbered = last > last_data_column .and. last <= last_column
    if (.not. is_numbered) return
    ! Beyond ASCII, bytes are not columns.
    is_numbered = card(last_data_column - 1:last_data_column) == "" &
                  .and. verify(card(last_data_column + 1:last), letters//digits//" _-") == 0 &
                  .and. is_digits(card(last:last)) .and. all([(ichar(card(i:i)) < 128, i=1, last)])
  end function is_numbered

  pure logical function has_control_character(card)
    character(len=*), intent(in) :: card
    integer :: code

    has_control_character = any([(code /= 9 .and. index(card, achar(code)) > 0, code=0, 31)])
  end function has_control_character

  !> The word less its first character, if that is one of the set.
  pure function without_first(word, set) result(rest)
    character(len=*), intent(in) :: word, set
    character(len=:), allocatable :: rest

    rest = word(merge(2, 1, scan(word, set) == 1):)
  end function without_first

end module pyscatter_plain_text
