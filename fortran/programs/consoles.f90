!> A program's command line, output, messages and exits.
module pyscatter_consoles
  use, intrinsic :: iso_c_binding, only: c_char, c_int, c_null_char, c_size_t
  use, intrinsic :: iso_fortran_env, only: error_unit
  use pyscatter_text_buffers, only: text_buffer
  implicit none (type, external)
  private
  public :: open_console

  !> All output goes through checked_writes.c, which ends the run if any is lost.
  type, public :: console
    character(len=:), allocatable :: program, option
  contains
    procedure :: write_line, write_text, flush_output, save_text, say, give_up
  end type console

  ! C knows no other arrays of characters.
  ! allow(assumed-size)
  interface
    !> Unlike STOP, this prints nothing of its own.
    subroutine c_exit(status) bind(c, name="exit")
      import :: c_int
      implicit none (type, external)
      integer(c_int), value, intent(in) :: status
    end subroutine c_exit

    subroutine c_prepare_writes() bind(c, name="pyscatter_prepare_writes")
      implicit none (type, external)
    end subroutine c_prepare_writes

    subroutine c_print(program, text, length) bind(c, name="pyscatter_print")
      import :: c_char, c_size_t
      implicit none (type, external)
      character(kind=c_char), intent(in) :: program(*), text(*)
      integer(c_size_t), value, intent(in) :: length
    end subroutine c_print

    subroutine c_flush(program) bind(c, name="pyscatter_flush")
      import :: c_char
      implicit none (type, external)
      character(kind=c_char), intent(in) :: program(*)
    end subroutine c_flush

    subroutine c_save(program, path, text, length) bind(c, name="pyscatter_save")
      import :: c_char, c_size_t
      implicit none (type, external)
      character(kind=c_char), intent(in) :: program(*), path(*), text(*)
      integer(c_size_t), value, intent(in) :: length
    end subroutine c_save
  end interface

contains

  !> Given an argument that it does not know, a program says so rather than wait for input.
  type(console) function open_console(program, options) result(output)
    character(len=*), intent(in) :: program
    character(len=*), intent(in), optional :: options(:)  !! the command lines that are allowed
    character(len=:), allocatable :: usage
    character(len=64) :: argument
    integer :: i

    call c_prepare_writes()
    output%program = program
    output%option = ""
    do i = 1, command_argument_count()
      call get_command_argument(i, argument)
      if (index(argument, "=") > 0) argument(index(argument, "="):index(argument, "=")) = " "
      output%option = trim(adjustl(output%option//" "//argument))
    end do
    if (output%option == "") return
    usage = "usage: "//program
    if (present(options)) then
      if (any(options == output%option)) return
      do i = 1, size(options)
        usage = usage//" ["//trim(options(i))//"]"
      end do
    end if
    usage = usage//" < DECK"
    if (output%option /= "-h" .and. output%option /= "--help") call output%give_up(usage)
    call output%write_line(usage)
    call output%write_line("The deck is read from standard input; 'pyscatter examples' lists some.")
    call output%flush_output()
    call c_exit(0_c_int)
  end function open_console

  !> The line may be held back until flush_output or write_text is called.
  subroutine write_line(output, line)
    class(console), intent(in) :: output
    character(len=*), intent(in) :: line

    call c_print(output%program//c_null_char, line//new_line("a"), len(line, c_size_t) + 1)
  end subroutine write_line

  !> Write finished lines at once, and empty the buffer.
  subroutine write_text(output, text)
    class(console), intent(in) :: output
    type(text_buffer), intent(inout) :: text

    if (text%length == 0) return
    call c_print(output%program//c_null_char, text%characters, int(text%length, c_size_t))
    call output%flush_output()
    text%length = 0
  end subroutine write_text

  subroutine flush_output(output)
    class(console), intent(in) :: output

    call c_flush(output%program//c_null_char)
  end subroutine flush_output

  !> The last act of a run: it replaces the file only if all other output has been written.
  subroutine save_text(output, path, text)
    class(console), intent(in) :: output
    character(len=*), intent(in) :: path
    type(text_buffer), intent(inout) :: text

    call output%flush_output()
    if (.not. allocated(text%characters)) text%characters = ""
    call c_save(output%program//c_null_char, path//c_null_char, text%characters, &
                int(text%length, c_size_t))
  end subroutine save_text

  subroutine say(output, message)
    class(console), intent(in) :: output
    character(len=*), intent(in) :: message

    write (error_unit, "(A)") output%program//": "//message
    flush (error_unit)
  end subroutine say

  !> End the run with exit status 2.
  subroutine give_up(output, message)
    class(console), intent(in) :: output
    character(len=*), intent(in) :: message

    call output%say("error: "//message)
    call c_exit(2_c_int)
  end subroutine give_up

end module pyscatter_consoles
