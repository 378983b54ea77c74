!> A printout under construction. Building it as text keeps all I/O in the programs.
module pyscatter_text_buffers
  use, intrinsic :: iso_fortran_env, only: int8, int64
  implicit none (type, external)
  private

  integer, parameter, public :: printer_width = 132

  type, public :: text_buffer
    character(len=:), allocatable :: characters  !! lines, each ended by a newline, then spare room
    integer(int64) :: length = 0
  contains
    procedure :: add
    procedure :: skip
    procedure :: copy_to
  end type text_buffer

contains

  !> Append a line, less its trailing blanks.
  pure subroutine add(text, line)
    class(text_buffer), intent(inout) :: text
    character(len=*), intent(in) :: line
    character(len=:), allocatable :: larger
    integer(int64) :: needed

    if (.not. allocated(text%characters)) text%characters = ""
    needed = text%length + len_trim(line) + 1
    if (needed > len(text%characters, int64)) then
      allocate (character(len=2*needed) :: larger)
      larger(:text%length) = text%characters(:text%length)
      call move_alloc(larger, text%characters)
    end if
    text%characters(text%length + 1:needed - 1) = line
    text%characters(needed:needed) = new_line("a")
    text%length = needed
  end subroutine add

  !> Append empty lines.
  pure subroutine skip(text, count)
    class(text_buffer), intent(inout) :: text
    integer, intent(in) :: count
    integer :: line

    do line = 1, count
      call text%add("")
    end do
  end subroutine skip

  !> Copy as much as fits. The caller can tell from the full length whether that was all.
  pure subroutine copy_to(text, bytes, length)
    class(text_buffer), intent(in) :: text
    integer(int8), intent(out) :: bytes(:)
    integer(int64), intent(out) :: length
    integer(int64) :: i

    length = text%length
    do i = 1, min(length, size(bytes, kind=int64))
      bytes(i) = int(iachar(text%characters(i:i)), int8)
    end do
  end subroutine copy_to

end module pyscatter_text_buffers
