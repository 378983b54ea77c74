!> What Appendix I of Tsai and Rudduck (1968) prints for one card.
!>
!> The printout is a series of tables, each with a row for every point. Its rows are counted
!> through, so that any stretch of them can be printed alone.
module pyscatter_backscatter_printout
  use pyscatter_constants, only: dp
  use pyscatter_backscatter, only: flap_geometry, panel_outcome, last_panel, &
                                   line_source_coefficients, mouth_term, direct_term, &
                                   reflected_term, total_term
  use pyscatter_phasors, only: cylindrical_wave, phase_degrees
  use pyscatter_text_buffers, only: text_buffer, printer_width
  implicit none (type, external)
  private
  public :: print_backscatter

  ! The tables in their order. Panel p, from the second on, has the table p + 1.
  integer, parameter :: ray_table = 1, mouth_table = 2
  integer, parameter :: parts_table = last_panel + 2, sum_table = parts_table + 1
  integer, parameter :: total_table = sum_table + 1, direct_table = total_table + 1
  integer, parameter :: reflected_table = direct_table + 1
  integer, parameter, public :: rows_per_point = reflected_table

contains

  !> The rows from first to last, or to the card's end, with the lines that lead and follow them.
  pure subroutine print_backscatter(geometry, previous, y, terms, outcomes, first, last, text)
    type(flap_geometry), intent(in) :: geometry
    type(flap_geometry), intent(in) :: previous  !! of the card before; zeros for the first card
    real(dp), intent(in) :: y(:)
    complex(dp), intent(in) :: terms(:, :)  !! from solve_backscatter, as are the outcomes
    type(panel_outcome), intent(in) :: outcomes(0:last_panel)
    integer, intent(in) :: first, last
    type(text_buffer), intent(inout) :: text
    logical :: same_rays
    integer :: row, table, point

    ! The listing reuses the direct field, and so does not print it again.
    same_rays = geometry%width == previous%width .and. geometry%distance == previous%distance
    do row = first, min(last, rows_per_point*size(y))
      table = (row - 1)/size(y) + 1
      point = modulo(row - 1, size(y)) + 1
      if (point == 1) call print_heading(table, geometry, outcomes, text)
      if (table == ray_table .and. same_rays) cycle
      call text%add(table_row(table, geometry, y([1, point]), terms([1, point], :)))
      if (point == size(y)) call print_coefficient(table, geometry, terms(1, :), text)
    end do
  end subroutine print_backscatter

  pure subroutine print_heading(table, geometry, outcomes, text)
    integer, intent(in) :: table
    type(flap_geometry), intent(in) :: geometry
    type(panel_outcome), intent(in) :: outcomes(0:last_panel)
    type(text_buffer), intent(inout) :: text
    character(len=*), parameter :: comparison = &
      "       Y               ACTUAL                EQUIVALENT LINE SOURCE"
    character(len=printer_width) :: line

    select case (table)
    case (ray_table)
      write (line, "(20X,3(A,F10.4))") "A= ", geometry%width, "F= ", geometry%flap, &
        "D= ", geometry%distance
      call print_title(2, line, text)
      write (line, "(6X,A,12X,A,17X,A,2(16X,A),17X,A)") "Y", "ED1", "ED2", "EDD1", "EDD2", "ETD"
      call print_title(0, line, text)
    case (mouth_table)
      call print_outcome(outcomes(0), text)
    case (mouth_table + 1:parts_table - 1)
      if (table == mouth_table + 1) call print_outcome(outcomes(1), text)
      call print_outcome(outcomes(table - 1), text)
    case (parts_table)
      write (line, "(6X,A,14X,A,2(21X,A))") "Y", "E DIRECT", "E REFLECTED", "E TOTAL"
      call print_title(3, line, text)
    case (sum_table)
      call print_title(3, comparison, text)
    case (total_table)
      call print_title(2, "     Y             TOTAL SCATTERED FIELD", text)
    case (direct_table)
      call print_title(3, " DIRECT DIFFRACTED", text)
      call print_title(0, comparison, text)
    case default
      call print_title(3, " REFLECTED DIFFRACTED PLUS GEOMETRICAL OPTICS STRIP", text)
      call print_title(0, comparison, text)
    end select
  end subroutine print_heading

  pure subroutine print_title(empty_lines_before, title, text)
    integer, intent(in) :: empty_lines_before
    character(len=*), intent(in) :: title
    type(text_buffer), intent(inout) :: text

    call text%skip(empty_lines_before)
    call text%add(title)
    call text%skip(1)
  end subroutine print_title

  !> ZINTG's line: after how many halvings it settled, or where it had not.
  pure subroutine print_outcome(outcome, text)
    type(panel_outcome), intent(in) :: outcome
    type(text_buffer), intent(inout) :: text
    character(len=printer_width) :: line

    if (outcome%unsettled_point == 0) then
      call text%skip(1)
      write (line, "(' L=',I2)") outcome%halvings
    else
      write (line, "(' N=',I5,5X,'ERRRE(N)=',E15.7,5X,'ERRU(N)=',E15.7)") &
        outcome%unsettled_point, outcome%change
    end if
    call text%add(line)
  end subroutine print_outcome

  pure function table_row(table, geometry, y, terms) result(line)
    integer, intent(in) :: table
    type(flap_geometry), intent(in) :: geometry
    real(dp), intent(in) :: y(2)  !! the axis, and the row's point
    complex(dp), intent(in) :: terms(:, :)  !! at both
    character(len=printer_width) :: line
    complex(dp) :: direct, rays, total

    direct = terms(2, direct_term)
    select case (table)
    case (ray_table)
      write (line, "(1X,F9.4,10F10.6)") y(2), terms(2, :mouth_term - 1), direct
    case (mouth_table)
      write (line, "(5X,'EG=',2E15.7)") terms(2, mouth_term)
    case (mouth_table + 1:parts_table - 1)
      write (line, "(' A2=',F10.4,5X,'BTP=',2E15.7,5X,'ETP=',2E15.7)") real(table - 1, dp), &
        terms(2, mouth_term + table - 1), running_sum(table - 1)
    case (parts_table)
      ! This "total" lacks the mouth's field and the plane wave.
      rays = running_sum(last_panel)
      write (line, "(1X,F9.5,6E15.7)") y(2), direct, rays, direct + rays
    case (sum_table)
      line = comparison_row(y, terms(:, direct_term) + terms(:, reflected_term), geometry%distance)
    case (total_table)
      total = terms(2, total_term)
      write (line, "(1X,F9.5,5X,2E15.7)") y(2), abs(total), phase_degrees(total)
    case (direct_table)
      line = comparison_row(y, terms(:, direct_term), geometry%distance)
    case default
      line = comparison_row(y, terms(:, reflected_term), geometry%distance + 2*geometry%flap)
    end select

  contains

    pure complex(dp) function running_sum(panels)
      integer, intent(in) :: panels

      running_sum = sum(terms(2, mouth_term + 1:mouth_term + panels))
    end function running_sum

  end function table_row

  !> A field beside that of the line source which matches it on the axis: Tables I and II.
  pure function comparison_row(y, field, source_distance) result(line)
    real(dp), intent(in) :: y(2)  !! the axis, and the row's point
    complex(dp), intent(in) :: field(2)  !! at both
    real(dp), intent(in) :: source_distance
    character(len=printer_width) :: line
    complex(dp) :: strength, equivalent

    strength = field(1)/cylindrical_wave(source_distance)
    equivalent = strength*cylindrical_wave(hypot(source_distance, y(2) - y(1)))
    write (line, "(1X,F9.4,4E15.7)") y(2), abs(field(2)), phase_degrees(field(2)), &
      abs(equivalent), phase_degrees(equivalent)
  end function comparison_row

  !> The strength of a line source follows the last two tables.
  pure subroutine print_coefficient(table, geometry, on_axis, text)
    integer, intent(in) :: table
    type(flap_geometry), intent(in) :: geometry
    complex(dp), intent(in) :: on_axis(:)
    type(text_buffer), intent(inout) :: text
    character(len=printer_width) :: line
    complex(dp) :: coefficients(2)
    integer :: source

    if (table < direct_table) return
    source = merge(2, 1, table == direct_table)
    coefficients = line_source_coefficients(geometry, on_axis)
    write (line, "(50X,'XA',I1,'=',2E15.7)") source, coefficients(source)
    call text%add(line)
  end subroutine print_coefficient

end module pyscatter_backscatter_printout
