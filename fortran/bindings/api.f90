!> The face that f2py wraps: arrays in, arrays out. Python checks every argument first.
!>
!> Every routine releases the GIL. Printouts come back as bytes, with the number that are in use.
module api
  use pyscatter_constants, only: dp, int8, int64
  implicit none (type, external)
  private
  public :: kernel_build
  public :: legendre_series, fold_series, cosine_sums
  public :: chain_elements, pencil_modes
  public :: backscatter_points, backscatter_terms, backscatter_coefficients, backscatter_text
  public :: bounce_launch, bounce_terms, bounce_sums, bounce_heading, bounce_text
  public :: dielrhp_angles, dielrhp_fields, dielrhp_mechanisms, dielrhp_text

contains

  subroutine kernel_build(build)
    !f2py threadsafe
    use pyscatter_kernel_choice, only: best_build
    integer, intent(out) :: build

    build = best_build()
  end subroutine kernel_build

  subroutine legendre_series(ka, local_term, distances, kernel_weights, phases, wave_weights, &
                             projector, series, last_share, highest_build, &
                             nodes, entries, pairs, n)
    !f2py threadsafe
    use pyscatter_legendre_strip, only: solve_strip
    integer, intent(in) :: nodes, entries, pairs, n, highest_build
    real(dp), intent(in) :: wave_weights(n, n, 2), projector(n, n, 2), phases(pairs)
    real(dp), intent(in) :: ka, distances(nodes), kernel_weights(entries, nodes)
    complex(dp), intent(in) :: local_term
    complex(dp), intent(out) :: series(n, n, 2)
    real(dp), intent(out) :: last_share

    call solve_strip(2*local_term/ka, ka*distances, kernel_weights, ka*phases, wave_weights, &
                     projector, series, last_share, highest_build)
  end subroutine legendre_series

  subroutine fold_series(series, coefficients, n)
    !f2py threadsafe
    use pyscatter_cosine_series, only: folded
    integer, intent(in) :: n
    complex(dp), intent(in) :: series(n, n, 2)
    complex(dp), intent(out) :: coefficients(2*n)

    coefficients = folded(series)
  end subroutine fold_series

  subroutine cosine_sums(coefficients, angles, sums, highest_build, m, n)
    !f2py threadsafe
    use pyscatter_cosine_series, only: sum_cosines
    integer, intent(in) :: m, n, highest_build
    complex(dp), intent(in) :: coefficients(m)
    real(dp), intent(in) :: angles(n)
    complex(dp), intent(out) :: sums(n)

    call sum_cosines(coefficients, angles, sums, highest_build)
  end subroutine cosine_sums

  subroutine chain_elements(rates, energies, delta, elements, used, n)
    !f2py threadsafe
    use pyscatter_absorbing_chains, only: aim_elements
    integer, intent(in) :: n
    complex(dp), intent(in) :: rates(n)
    real(dp), intent(in) :: energies(n), delta
    complex(dp), intent(out) :: elements(2*n)
    integer, intent(out) :: used

    call aim_elements(rates, energies, delta, elements, used)
  end subroutine chain_elements

  subroutine pencil_modes(stiffness, mass, links, values, modes, duals, n, m)
    !f2py threadsafe
    use pyscatter_pencils, only: diagonalize_pencil
    integer, intent(in) :: n, m
    complex(dp), intent(in) :: stiffness(n, n), mass(n, n)
    integer, intent(in) :: links(m)  !! counted from 0
    complex(dp), intent(out) :: values(n), modes(n, n), duals(n, n)

    call diagonalize_pencil(stiffness, mass, links + 1, values, modes, duals)
  end subroutine pencil_modes

  subroutine backscatter_points(width, n, y)
    !f2py threadsafe
    use pyscatter_backscatter, only: card_points
    real(dp), intent(in) :: width
    integer, intent(in) :: n
    real(dp), intent(out) :: y(n)

    y = card_points(width, n)
  end subroutine backscatter_points

  !> For each panel, least is the fewest halvings to take, and outcomes has L, N, ERRRE and ERRU.
  subroutine backscatter_terms(width, flap, distance, y, least, terms, outcomes, n)
    !f2py threadsafe
    use pyscatter_backscatter, only: solve_backscatter
    use pyscatter_panel_numbers, only: as_numbers
    use pyscatter_surface_integral, only: flap_geometry, panel_outcome
    integer, intent(in) :: n
    real(dp), intent(in) :: width, flap, distance, y(n)
    integer, intent(in) :: least(12)
    complex(dp), intent(out) :: terms(n, 19)
    real(dp), intent(out) :: outcomes(4, 12)
    type(panel_outcome) :: panels(12)

    panels%halvings = least
    call solve_backscatter(flap_geometry(width, flap, distance), y, terms, panels)
    outcomes = as_numbers(panels)
  end subroutine backscatter_terms

  subroutine backscatter_coefficients(width, flap, distance, on_axis, coefficients)
    !f2py threadsafe
    use pyscatter_backscatter, only: flap_geometry, line_source_coefficients
    real(dp), intent(in) :: width, flap, distance
    complex(dp), intent(in) :: on_axis(19)
    complex(dp), intent(out) :: coefficients(2)

    coefficients = line_source_coefficients(flap_geometry(width, flap, distance), on_axis)
  end subroutine backscatter_coefficients

  !> lengths and previous hold the width, flap and distance of this card and of the one before.
  subroutine backscatter_text(lengths, previous, y, terms, outcomes, first, last, room, bytes, &
                              used, n)
    !f2py threadsafe
    use pyscatter_backscatter_printout, only: print_backscatter
    use pyscatter_panel_numbers, only: from_numbers
    use pyscatter_surface_integral, only: flap_geometry
    use pyscatter_text_buffers, only: text_buffer
    integer, intent(in) :: n, first, last
    real(dp), intent(in) :: lengths(3), previous(3), y(n), outcomes(4, 12)
    complex(dp), intent(in) :: terms(n, 19)
    integer(int64), intent(in) :: room
    integer(int8), intent(out) :: bytes(room)
    integer(int64), intent(out) :: used
    type(text_buffer) :: text

    call print_backscatter(flap_geometry(lengths(1), lengths(2), lengths(3)), &
                           flap_geometry(previous(1), previous(2), previous(3)), y, terms, &
                           from_numbers(outcomes), first, last, text)
    call text%copy_to(bytes, used)
  end subroutine backscatter_text

  !> RD1, RD1G, RDD1, RT, C and V1.
  subroutine bounce_launch(width, values)
    !f2py threadsafe
    use pyscatter_bounces, only: guide_launch, launch_from
    real(dp), intent(in) :: width
    complex(dp), intent(out) :: values(6)
    type(guide_launch) :: launch

    launch = launch_from(width)
    values = [launch%single_ray, launch%crossing_ray, launch%double_ray, launch%total_ray, &
              launch%coupling, launch%voltage]
  end subroutine bounce_launch

  !> The field that each bounce brings to the mouth.
  subroutine bounce_terms(width, flap, spacing, xa1, xa2, count, fields)
    !f2py threadsafe
    use pyscatter_bounces, only: bounce_card, bounce_fields, launch_from
    integer, intent(in) :: count
    real(dp), intent(in) :: width, flap, spacing
    complex(dp), intent(in) :: xa1, xa2
    complex(dp), intent(out) :: fields(count)

    fields = bounce_fields(launch_from(width), bounce_card(spacing, flap, xa1, xa2), count)
  end subroutine bounce_terms

  subroutine bounce_sums(width, flap, spacing, xa1, xa2, count, gamma, diverges, n)
    !f2py threadsafe
    use pyscatter_bounces, only: bounce_card, launch_from, sum_bounces
    integer, intent(in) :: n, count
    real(dp), intent(in) :: width, flap, spacing(n)
    complex(dp), intent(in) :: xa1, xa2
    complex(dp), intent(out) :: gamma(n)
    logical, intent(out) :: diverges(n)
    integer :: i

    associate (launch => launch_from(width))
      do i = 1, n
        call sum_bounces(launch, bounce_card(spacing(i), flap, xa1, xa2), count, gamma(i), &
                         diverges(i))
      end do
    end associate
  end subroutine bounce_sums

  subroutine bounce_heading(width, room, bytes, used)
    !f2py threadsafe
    use pyscatter_bounce_printout, only: print_launch
    use pyscatter_bounces, only: launch_from
    use pyscatter_text_buffers, only: text_buffer
    real(dp), intent(in) :: width
    integer(int64), intent(in) :: room
    integer(int8), intent(out) :: bytes(room)
    integer(int64), intent(out) :: used
    type(text_buffer) :: text

    call print_launch(width, launch_from(width), text)
    call text%copy_to(bytes, used)
  end subroutine bounce_heading

  subroutine bounce_text(width, flap, spacing, xa1, xa2, count, room, bytes, used)
    !f2py threadsafe
    use pyscatter_bounce_printout, only: print_bounces
    use pyscatter_bounces, only: bounce_card, launch_from
    use pyscatter_text_buffers, only: text_buffer
    real(dp), intent(in) :: width, flap, spacing
    complex(dp), intent(in) :: xa1, xa2
    integer, intent(in) :: count
    integer(int64), intent(in) :: room
    integer(int8), intent(out) :: bytes(room)
    integer(int64), intent(out) :: used
    type(text_buffer) :: text

    call print_bounces(launch_from(width), bounce_card(spacing, flap, xa1, xa2), count, text)
    call text%copy_to(bytes, used)
  end subroutine bounce_text

  subroutine dielrhp_angles(start, step, n, angles)
    !f2py threadsafe
    use pyscatter_ray_pattern, only: sweep_angles
    real(dp), intent(in) :: start, step
    integer, intent(in) :: n
    real(dp), intent(out) :: angles(n)

    angles = sweep_angles(start, step, n)
  end subroutine dielrhp_angles

  subroutine dielrhp_fields(eps, mu, thickness, separation, resistivity, m, passive, m2, &
                            phi, phi0, totals, n)
    !f2py threadsafe
    use pyscatter_ray_pattern, only: total_fields
    use pyscatter_sheet_pair, only: pair_input, prepare_pair
    integer, intent(in) :: n, m, m2
    complex(dp), intent(in) :: eps, mu, resistivity
    real(dp), intent(in) :: thickness, separation, phi(n), phi0(n)
    logical, intent(in) :: passive
    complex(dp), intent(out) :: totals(n)

    associate (input => pair_input(eps, mu, thickness, separation, resistivity, m, passive))
      call total_fields(prepare_pair(input), m2, phi, phi0, totals)
    end associate
  end subroutine dielrhp_fields

  subroutine dielrhp_mechanisms(eps, mu, thickness, separation, resistivity, m, passive, &
                                phi, phi0, fields, n)
    !f2py threadsafe
    use pyscatter_ray_pattern, only: mechanism_fields
    use pyscatter_sheet_pair, only: pair_input, prepare_pair
    integer, intent(in) :: n, m
    complex(dp), intent(in) :: eps, mu, resistivity
    real(dp), intent(in) :: thickness, separation, phi(n), phi0(n)
    logical, intent(in) :: passive
    complex(dp), intent(out) :: fields(10, n)

    associate (input => pair_input(eps, mu, thickness, separation, resistivity, m, passive))
      call mechanism_fields(prepare_pair(input), phi, phi0, fields)
    end associate
  end subroutine dielrhp_mechanisms

  subroutine dielrhp_text(phi, far_field, room, bytes, used, n)
    !f2py threadsafe
    use pyscatter_dielrhp_printout, only: print_pattern
    use pyscatter_text_buffers, only: text_buffer
    integer, intent(in) :: n
    real(dp), intent(in) :: phi(n)
    complex(dp), intent(in) :: far_field(n)
    integer(int64), intent(in) :: room
    integer(int8), intent(out) :: bytes(room)
    integer(int64), intent(out) :: used
    type(text_buffer) :: text

    call print_pattern(phi, far_field, text)
    call text%copy_to(bytes, used)
  end subroutine dielrhp_text

end module api
