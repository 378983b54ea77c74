!> What Appendix II of Tsai and Rudduck (1968) prints.
module pyscatter_bounce_printout
  use pyscatter_constants, only: dp
  use pyscatter_bounces, only: guide_launch, bounce_card, bounce_fields
  use pyscatter_phasors, only: phase_degrees
  use pyscatter_text_buffers, only: text_buffer, printer_width
  implicit none (type, external)
  private
  public :: print_launch, print_bounces

contains

  !> The head of the printout.
  pure subroutine print_launch(width, launch, text)
    real(dp), intent(in) :: width
    type(guide_launch), intent(in) :: launch
    type(text_buffer), intent(inout) :: text
    character(len=printer_width) :: line

    write (line, "(30X,'A=',F10.4)") width
    call text%add(line)
    call text%skip(6)
    write (line, "('  RD1=',2E15.7,5X,'RD1G=',2E15.7)") launch%single_ray, launch%crossing_ray
    call text%add(line)
    write (line, "(' RDD1=',2E15.7,7X,'RT=',2E15.7)") launch%double_ray, launch%total_ray
    call text%add(line)
    call text%skip(4)
  end subroutine print_launch

  !> One card. The first bounce is printed even if none is summed.
  pure subroutine print_bounces(launch, card, count, text)
    type(guide_launch), intent(in) :: launch
    type(bounce_card), intent(in) :: card
    integer, intent(in) :: count  !! K - 1
    type(text_buffer), intent(inout) :: text
    character(len=printer_width) :: line
    complex(dp), allocatable :: fields(:)

    call text%skip(2)
    write (line, "(20X,'D=',F10.4,10X,'F=',F10.4)") card%spacing, card%flap
    call text%add(line)
    write (line, "(10X,4E16.7)") card%xa1, card%xa2
    call text%add(line)
    allocate (fields, source=bounce_fields(launch, card, max(count, 1)))
    call print_terms(launch, card, fields, text)
    call print_sums(launch%coupling*fields(:count), text)
  end subroutine print_bounces

  pure subroutine print_terms(launch, card, fields, text)
    type(guide_launch), intent(in) :: launch
    type(bounce_card), intent(in) :: card
    complex(dp), intent(in) :: fields(:)
    type(text_buffer), intent(inout) :: text
    character(len=printer_width) :: line
    integer :: bounce

    call text%skip(2)
    write (line, "(1X,A,13X,A,17X,A,9X,A,3X,A)") "BOUNCE", "MODAL VOLTAGE", &
      "REFLECTION COEFFICIENT", "MAGNITUDE", "PHASE"
    call text%add(line)
    call text%skip(2)
    call print_voltage(launch%voltage, text, bounce=1, gamma=launch%coupling*fields(1))
    call print_voltage(card%xa1*fields(1), text)
    call print_voltage(card%xa2*fields(1), text)
    do bounce = 2, size(fields)
      call print_voltage(card%xa1*fields(bounce), text, bounce=bounce)
      call print_voltage(card%xa2*fields(bounce), text, gamma=launch%coupling*fields(bounce))
    end do
  end subroutine print_terms

  !> A modal voltage; some lines have the bounce's number before it, or its reflection after it.
  pure subroutine print_voltage(voltage, text, bounce, gamma)
    complex(dp), intent(in) :: voltage
    type(text_buffer), intent(inout) :: text
    integer, intent(in), optional :: bounce
    complex(dp), intent(in), optional :: gamma
    character(len=printer_width) :: line

    write (line, "(11X,2E15.7)") voltage
    if (present(bounce)) write (line(2:6), "(I5)") bounce
    if (present(gamma)) then
      write (line(47:), "(2E15.7,5X,F10.6,F10.3)") gamma, abs(gamma), phase_degrees(gamma)
    end if
    call text%add(line)
  end subroutine print_voltage

  pure subroutine print_sums(gammas, text)
    complex(dp), intent(in) :: gammas(:)
    type(text_buffer), intent(inout) :: text
    character(len=printer_width) :: line
    complex(dp) :: total
    integer :: bounce

    call text%skip(4)
    write (line, "(1X,A,5X,A,9X,A,8X,A)") "BOUNCE", "TOTAL REFLECTION COEFFICIENT", &
      "MAGNITUDE", "PHASE"
    call text%add(line)
    call text%skip(2)
    total = 0
    do bounce = 1, size(gammas)
      total = total + gammas(bounce)
      write (line, "(1X,I5,5X,2E15.7,5X,2E13.7)") bounce, total, abs(total), phase_degrees(total)
      call text%add(line)
    end do
  end subroutine print_sums

end module pyscatter_bounce_printout
