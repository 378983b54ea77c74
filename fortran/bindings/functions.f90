!> The face of pyscatter.special that f2py wraps. Python checks every argument first.
!>
!> Most routines fill arrays of the caller's, so that threads can share one result. Those named
!> one_... take single numbers, which f2py passes several times faster than arrays.
module functions
  use pyscatter_constants, only: dp
  implicit none (type, external)
  private
  public :: frnels, hankel, vb, ffct, one_frnels, one_hankel, one_vb, one_ffct
  public :: kplusm, psipi, fi, fip, fi1, fnctn, zintg

contains

  subroutine frnels(x, c, s, highest_build, n)
    !f2py threadsafe
    use pyscatter_kernel_choice, only: chosen_kernels
    use pyscatter_kernel_sets, only: kernel_set
    integer, intent(in) :: n
    real(dp), intent(in) :: x(n)
    real(dp), intent(inout) :: c(n), s(n)
    integer, intent(in) :: highest_build
    type(kernel_set) :: kernels

    kernels = chosen_kernels(highest_build)
    call kernels%frnels(x, c, s)
  end subroutine frnels

  subroutine hankel(x, j1, y1, highest_build, n)
    !f2py threadsafe
    use pyscatter_kernel_choice, only: chosen_kernels
    use pyscatter_kernel_sets, only: kernel_set
    integer, intent(in) :: n
    real(dp), intent(in) :: x(n)
    real(dp), intent(inout) :: j1(n), y1(n)
    integer, intent(in) :: highest_build
    type(kernel_set) :: kernels

    kernels = chosen_kernels(highest_build)
    call kernels%hankel(x, j1, y1)
  end subroutine hankel

  subroutine vb(r, angle, wedge, values, highest_build, n)
    !f2py threadsafe
    use pyscatter_kernel_choice, only: chosen_kernels
    use pyscatter_kernel_sets, only: kernel_set
    integer, intent(in) :: n
    real(dp), intent(in) :: r(n), angle(n), wedge(n)
    complex(dp), intent(inout) :: values(n)
    integer, intent(in) :: highest_build
    type(kernel_set) :: kernels

    kernels = chosen_kernels(highest_build)
    call kernels%vb(r, angle, wedge, values)
  end subroutine vb

  subroutine ffct(x, values, highest_build, n)
    !f2py threadsafe
    use pyscatter_kernel_choice, only: chosen_kernels
    use pyscatter_kernel_sets, only: kernel_set
    integer, intent(in) :: n
    real(dp), intent(in) :: x(n)
    complex(dp), intent(inout) :: values(n)
    integer, intent(in) :: highest_build
    type(kernel_set) :: kernels

    kernels = chosen_kernels(highest_build)
    call kernels%ffct(x, values)
  end subroutine ffct

  subroutine one_frnels(x, c, s)
    !f2py threadsafe
    use pyscatter_kernel_choice, only: best_build
    real(dp), intent(in) :: x
    real(dp), intent(out) :: c, s
    real(dp) :: values(2)

    call frnels([x], values(:1), values(2:), best_build(), 1)
    c = values(1)
    s = values(2)
  end subroutine one_frnels

  subroutine one_hankel(x, j1, y1)
    !f2py threadsafe
    use pyscatter_kernel_choice, only: best_build
    real(dp), intent(in) :: x
    real(dp), intent(out) :: j1, y1
    real(dp) :: values(2)

    call hankel([x], values(:1), values(2:), best_build(), 1)
    j1 = values(1)
    y1 = values(2)
  end subroutine one_hankel

  subroutine one_vb(r, angle, wedge, field)
    !f2py threadsafe
    use pyscatter_kernel_choice, only: best_build
    real(dp), intent(in) :: r, angle, wedge
    complex(dp), intent(out) :: field
    complex(dp) :: values(1)

    call vb([r], [angle], [wedge], values, best_build(), 1)
    field = values(1)
  end subroutine one_vb

  subroutine one_ffct(x, f)
    !f2py threadsafe
    use pyscatter_kernel_choice, only: best_build
    real(dp), intent(in) :: x
    complex(dp), intent(out) :: f
    complex(dp) :: values(1)

    call ffct([x], values, best_build(), 1)
    f = values(1)
  end subroutine one_ffct

  subroutine kplusm(phi, eta, values, passive, n)
    !f2py threadsafe
    use pyscatter_kplusm, only: split_values
    integer, intent(in) :: n
    real(dp), intent(in) :: phi(n)
    complex(dp), intent(in) :: eta(n)
    complex(dp), intent(inout) :: values(n)
    logical, intent(in) :: passive

    call split_values(phi, eta, passive, values)
  end subroutine kplusm

  subroutine psipi(z, values, n)
    !f2py threadsafe
    use pyscatter_psipi, only: half_plane_function => psipi
    integer, intent(in) :: n
    complex(dp), intent(in) :: z(n)
    complex(dp), intent(inout) :: values(n)

    values = half_plane_function(z)
  end subroutine psipi

  subroutine fi(alpha1, alpha2, separation, values, n)
    !f2py threadsafe
    use pyscatter_transition_integrals, only: pole_at, pole_pair_integral
    integer, intent(in) :: n
    real(dp), intent(in) :: alpha1(n), alpha2(n), separation(n)
    complex(dp), intent(inout) :: values(n)

    values = pole_pair_integral(pole_at(alpha1, separation), pole_at(alpha2, separation))
  end subroutine fi

  subroutine fip(alpha1, alpha2, separation, values, n)
    !f2py threadsafe
    use pyscatter_transition_integrals, only: pole_at, pole_pair_transition
    integer, intent(in) :: n
    real(dp), intent(in) :: alpha1(n), alpha2(n), separation(n)
    complex(dp), intent(inout) :: values(n)

    values = pole_pair_transition(pole_at(alpha1, separation), pole_at(alpha2, separation))
  end subroutine fip

  subroutine fi1(alpha, separation, values, n)
    !f2py threadsafe
    use pyscatter_transition_integrals, only: pole_at, pole_integral
    integer, intent(in) :: n
    real(dp), intent(in) :: alpha(n), separation(n)
    complex(dp), intent(inout) :: values(n)

    values = pole_integral(pole_at(alpha, separation))
  end subroutine fi1

  subroutine fnctn(yp, y, width, flap, distance, values, n)
    !f2py threadsafe
    use pyscatter_surface_integral, only: flap_geometry, integrand_sum
    integer, intent(in) :: n
    real(dp), intent(in) :: yp(n), y(n), width(n), flap(n), distance(n)
    complex(dp), intent(inout) :: values(n)
    integer :: i

    do i = 1, n
      values(i:i) = integrand_sum(flap_geometry(width(i), flap(i), distance(i)), y(i:i), yp(i:i))
    end do
  end subroutine fnctn

  !> least and outcomes are as for backscatter_terms in api.f90, for one panel.
  subroutine zintg(lower, upper, width, flap, distance, y, least, values, outcomes, n)
    !f2py threadsafe
    use pyscatter_panel_numbers, only: as_numbers
    use pyscatter_surface_integral, only: flap_geometry, panel_outcome, integrate_panel
    integer, intent(in) :: n
    real(dp), intent(in) :: lower, upper, width, flap, distance, y(n)
    integer, intent(in) :: least(1)
    complex(dp), intent(out) :: values(n, 1)
    real(dp), intent(out) :: outcomes(4, 1)
    type(panel_outcome) :: panel(1)

    panel%halvings = least
    call integrate_panel(flap_geometry(width, flap, distance), y, [lower, upper], values(:, 1), &
                         panel(1))
    outcomes = as_numbers(panel)
  end subroutine zintg

end module functions
