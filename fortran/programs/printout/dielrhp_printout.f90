!> What DIELRHP writes to unit 2.
module pyscatter_dielrhp_printout
  use pyscatter_constants, only: dp, pi
  use pyscatter_phasors, only: phase_degrees
  use pyscatter_text_buffers, only: text_buffer
  implicit none (type, external)
  private
  public :: print_pattern, echowidth_db

contains

  !> A line per angle: phi, the echowidth, and the phase of F**2, which is twice that of the field.
  pure subroutine print_pattern(phi, far_field, text)
    real(dp), intent(in) :: phi(:)  !! degrees
    complex(dp), intent(in) :: far_field(:)
    type(text_buffer), intent(inout) :: text
    character(len=24) :: line
    real(dp) :: phase
    integer :: i

    do i = 1, size(phi)
      phase = 2*phase_degrees(far_field(i))
      write (line, "(2F8.3,F8.2)") phi(i), echowidth_db(far_field(i)), phase - 360*anint(phase/360)
      call text%add(line)
    end do
  end subroutine print_pattern

  elemental real(dp) function echowidth_db(far_field)
    complex(dp), intent(in) :: far_field

    echowidth_db = 20*log10(sqrt(2*pi)*abs(far_field))
  end function echowidth_db

end module pyscatter_dielrhp_printout
