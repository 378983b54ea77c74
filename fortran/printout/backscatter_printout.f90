!> What Appendix I of Tsai and Rudduck (1968) prints for one card.
module backscatter_printout
  use constants, only: dp
  use backscatter, only: flap_geometry, backscatter_solution, last_panel, line_source_coefficients
  use phasors, only: cylindrical_wave, phase_degrees
  use surface_integral, only: panel_integral
  use text_buffers, only: text_buffer, printer_width
  implicit none (type, external)
  private
  public :: print_backscatter

  character(len=*), parameter :: comparison_heading = &
    "       Y               ACTUAL                EQUIVALENT LINE SOURCE"

contains

  pure subroutine print_backscatter(geometry, previous, y, solution, text)
    type(flap_geometry), intent(in) :: geometry
    type(flap_geometry), intent(in) :: previous  !! of the card before; zeros for the first card
    real(dp), intent(in) :: y(:)
    type(backscatter_solution), intent(in) :: solution
    type(text_buffer), intent(inout) :: text
    complex(dp) :: coefficients(2)
    complex(dp), allocatable :: reflected_rays(:)

    call print_card(geometry, text)
    ! The listing reuses the direct field, and so does not print it again.
    if (geometry%width /= previous%width .or. geometry%distance /= previous%distance) then
      call print_direct_rays(y, solution, text)
    end if
    call print_integrals(solution, reflected_rays, text)
    call print_parts(y, solution%direct, reflected_rays, text)

    call text%skip(3)
    call print_comparison(y, solution%direct + solution%reflected, geometry%distance, text)
    call print_total(y, solution%total, text)

    coefficients = line_source_coefficients(geometry, solution)
    call print_title("DIRECT DIFFRACTED", text)
    call print_comparison(y, solution%direct, geometry%distance, text)
    call print_coefficient("XA2=", coefficients(2), text)
    call print_title("REFLECTED DIFFRACTED PLUS GEOMETRICAL OPTICS STRIP", text)
    call print_comparison(y, solution%reflected, geometry%distance + 2*geometry%flap, text)
    call print_coefficient("XA1=", coefficients(1), text)
  end subroutine print_backscatter

  pure subroutine print_card(geometry, text)
    type(flap_geometry), intent(in) :: geometry
    type(text_buffer), intent(inout) :: text
    character(len=printer_width) :: line

    call text%skip(2)
    write (line, "(20X,3(A,F10.4))") "A= ", geometry%width, "F= ", geometry%flap, &
      "D= ", geometry%distance
    call text%add(line)
    call text%skip(1)
    write (line, "(6X,A,12X,A,17X,A,2(16X,A),17X,A)") "Y", "ED1", "ED2", "EDD1", "EDD2", "ETD"
    call text%add(line)
    call text%skip(1)
  end subroutine print_card

  pure subroutine print_direct_rays(y, solution, text)
    real(dp), intent(in) :: y(:)
    type(backscatter_solution), intent(in) :: solution
    type(text_buffer), intent(inout) :: text
    character(len=printer_width) :: line
    integer :: i

    do i = 1, size(y)
      write (line, "(1X,F9.4,10F10.6)") y(i), solution%rays(i, :), solution%direct(i)
      call text%add(line)
    end do
  end subroutine print_direct_rays

  !> The strip's field, then each panel of equation (28) beside their running sum.
  pure subroutine print_integrals(solution, running_sum, text)
    type(backscatter_solution), intent(in) :: solution
    complex(dp), allocatable, intent(out) :: running_sum(:)
    type(text_buffer), intent(inout) :: text
    character(len=printer_width) :: line
    integer :: panel, i

    call print_outcome(solution%strip, text)
    do i = 1, size(solution%strip%values)
      write (line, "(5X,'EG=',2E15.7)") solution%strip%values(i)
      call text%add(line)
    end do
    call print_outcome(solution%panels(1), text)
    running_sum = solution%panels(1)%values
    do panel = 2, last_panel
      call print_outcome(solution%panels(panel), text)
      running_sum = running_sum + solution%panels(panel)%values
      do i = 1, size(running_sum)
        write (line, "(' A2=',F10.4,5X,'BTP=',2E15.7,5X,'ETP=',2E15.7)") real(panel, dp), &
          solution%panels(panel)%values(i), running_sum(i)
        call text%add(line)
      end do
    end do
  end subroutine print_integrals

  !> ZINTG's line: after how many halvings it settled, or where it had not.
  pure subroutine print_outcome(panel, text)
    type(panel_integral), intent(in) :: panel
    type(text_buffer), intent(inout) :: text
    character(len=printer_width) :: line

    if (panel%unsettled_point == 0) then
      call text%skip(1)
      write (line, "(' L=',I2)") panel%halvings
    else
      write (line, "(' N=',I5,5X,'ERRRE(N)=',E15.7,5X,'ERRU(N)=',E15.7)") &
        panel%unsettled_point, panel%change
    end if
    call text%add(line)
  end subroutine print_outcome

  !> This "total" lacks the strip's field and the plane wave.
  pure subroutine print_parts(y, direct, reflected_rays, text)
    real(dp), intent(in) :: y(:)
    complex(dp), intent(in) :: direct(:), reflected_rays(:)
    type(text_buffer), intent(inout) :: text
    character(len=printer_width) :: line
    integer :: i

    call text%skip(3)
    write (line, "(6X,A,14X,A,2(21X,A))") "Y", "E DIRECT", "E REFLECTED", "E TOTAL"
    call text%add(line)
    call text%skip(1)
    do i = 1, size(y)
      write (line, "(1X,F9.5,6E15.7)") y(i), direct(i), reflected_rays(i), &
        direct(i) + reflected_rays(i)
      call text%add(line)
    end do
  end subroutine print_parts

  !> A field beside that of the line source which matches it on the axis: Tables I and II.
  pure subroutine print_comparison(y, field, source_distance, text)
    real(dp), intent(in) :: y(:)
    complex(dp), intent(in) :: field(:)
    real(dp), intent(in) :: source_distance
    type(text_buffer), intent(inout) :: text
    character(len=printer_width) :: line
    complex(dp) :: strength, equivalent
    integer :: i

    call text%add(comparison_heading)
    call text%skip(1)
    strength = field(1)/cylindrical_wave(source_distance)
    do i = 1, size(y)
      equivalent = strength*cylindrical_wave(hypot(source_distance, y(i) - y(1)))
      write (line, "(1X,F9.4,4E15.7)") y(i), abs(field(i)), phase_degrees(field(i)), &
        abs(equivalent), phase_degrees(equivalent)
      call text%add(line)
    end do
  end subroutine print_comparison

  pure subroutine print_total(y, total, text)
    real(dp), intent(in) :: y(:)
    complex(dp), intent(in) :: total(:)
    type(text_buffer), intent(inout) :: text
    character(len=printer_width) :: line
    integer :: i

    call text%skip(2)
    call text%add("     Y             TOTAL SCATTERED FIELD")
    call text%skip(1)
    do i = 1, size(y)
      write (line, "(1X,F9.5,5X,2E15.7)") y(i), abs(total(i)), phase_degrees(total(i))
      call text%add(line)
    end do
  end subroutine print_total

  pure subroutine print_title(title, text)
    character(len=*), intent(in) :: title
    type(text_buffer), intent(inout) :: text

    call text%skip(3)
    call text%add(" "//title)
    call text%skip(1)
  end subroutine print_title

  pure subroutine print_coefficient(label, coefficient, text)
    character(len=*), intent(in) :: label
    complex(dp), intent(in) :: coefficient
    type(text_buffer), intent(inout) :: text
    character(len=printer_width) :: line

    write (line, "(50X,A,2E15.7)") label, coefficient
    call text%add(line)
  end subroutine print_coefficient

end module backscatter_printout
