!> Galerkin's method with Legendre polynomials for a strip's even current.
!>
!> With H0 the Hankel function and x in half widths, the current J solves
!>
!>     diagonal J(x) + integral of H0(ka |x - x'|) J(x') dx' = (4/ka) exp(j ka x cos phi0).
!>
!> Polynomials of even and of odd degree make two separate systems, driven by the cosine and by
!> j times the sine of that phase. pyscatter/strip/_legendre.py supplies the quadrature rules.
module pyscatter_legendre_strip
  use pyscatter_constants, only: dp
  use pyscatter_kernel_choice, only: chosen_kernels
  use pyscatter_kernel_sets, only: kernel_set
  implicit none (type, external)
  private
  public :: solve_strip

contains

  !> The current's moment as a cosine series in both angles, and how far it has converged.
  pure subroutine solve_strip(diagonal, distances, kernel_weights, phases, wave_weights, &
                              projector, series, last_share, highest_build)
    complex(dp), intent(in) :: diagonal
    real(dp), contiguous, intent(in) :: distances(:)  !! radians, where H0 is sampled
    real(dp), contiguous, intent(in) :: kernel_weights(:, :)  !! (entry of two triangles, distance)
    real(dp), contiguous, intent(in) :: phases(:)  !! radians: a table of (angle, point), flat
    real(dp), contiguous, intent(in) :: wave_weights(:, :, :)  !! (point, polynomial, parity)
    real(dp), contiguous, intent(in) :: projector(:, :, :)  !! (harmonic, angle, parity)
    complex(dp), contiguous, intent(out) :: series(:, :, :)  !! (harmonic, harmonic, parity)
    real(dp), intent(out) :: last_share  !! of the last polynomials in the lowest forward peak
    integer, intent(in) :: highest_build
    real(dp), parameter :: scales(2) = [4, -4]  ! the odd drive's j enters twice
    type(kernel_set) :: kernels
    real(dp) :: entries(size(kernel_weights, 1), 2), waves(size(phases), 2)
    ! The drives, and the two parts of the current, are tables of (angle, polynomial).
    real(dp), dimension(size(series, 1), size(series, 1)) :: drives, re, im, testing
    real(dp) :: last_terms(size(series, 1))
    complex(dp) :: forward(size(series, 1))
    integer :: n, parity, first, last

    kernels = chosen_kernels(highest_build)
    n = size(series, 1)
    entries = kernels%matrix_product(kernel_weights, hankel_parts(distances))
    call kernels%sine_and_cosine(phases, waves(:, 2), waves(:, 1))
    forward = 0
    last_terms = 0
    do parity = 1, 2
      first = (parity - 1)*size(entries, 1)/2 + 1
      last = parity*size(entries, 1)/2
      drives = kernels%matrix_product(reshape(waves(:, parity), [n, n]), wave_weights(:, :, parity))
      call solve_symmetric(kernels, entries(first:last, :), diagonal, drives, re, im)
      forward = forward + cmplx(sum(drives*re, dim=2), sum(drives*im, dim=2), dp)
      last_terms = last_terms + abs(cmplx(entries(last, 1), entries(last, 2), dp) + diagonal) &
                   *(re(:, n)**2 + im(:, n)**2)
      ! The moment is the current tested with the drives, each as a series in its angle.
      testing = kernels%matrix_product(projector(:, :, parity), drives)
      testing = scales(parity)*transpose(testing)
      re = kernels%matrix_product(kernels%matrix_product(projector(:, :, parity), re), testing)
      im = kernels%matrix_product(kernels%matrix_product(projector(:, :, parity), im), testing)
      series(:, :, parity) = cmplx(re, im, dp)
    end do
    last_share = maxval(last_terms)/minval(abs(forward))
  end subroutine solve_strip

  !> The real and the imaginary part of the Hankel function H0 of the second kind, as two columns.
  pure function hankel_parts(x) result(parts)
    real(dp), contiguous, intent(in) :: x(:)
    real(dp) :: parts(size(x), 2)

    parts(:, 1) = bessel_j0(x)
    parts(:, 2) = -bessel_y0(x)
  end function hankel_parts

  !> Solve a complex symmetric system for real right-hand sides, one to a row.
  pure subroutine solve_symmetric(kernels, triangle, diagonal, drives, re, im)
    type(kernel_set), intent(in) :: kernels
    real(dp), intent(in) :: triangle(:, :)  !! the upper one, column by column, in its two parts
    complex(dp), intent(in) :: diagonal  !! to be added to the matrix
    real(dp), contiguous, intent(in) :: drives(:, :)
    real(dp), contiguous, intent(out) :: re(:, :), im(:, :)  !! of the solutions, one to a row
    real(dp) :: equations(size(drives, 2) + size(drives, 1), size(drives, 2), 2)
    integer :: n, row, column

    n = size(drives, 2)
    do column = 1, n
      do row = 1, column
        equations(row, column, :) = triangle(column*(column - 1)/2 + row, :)
        equations(column, row, :) = equations(row, column, :)
      end do
      equations(column, column, :) = equations(column, column, :) + [diagonal%re, diagonal%im]
    end do
    equations(n + 1:, :, 1) = drives
    equations(n + 1:, :, 2) = 0
    call kernels%eliminate(equations(:, :, 1), equations(:, :, 2))
    re = equations(n + 1:, :, 1)
    im = equations(n + 1:, :, 2)
  end subroutine solve_symmetric

end module pyscatter_legendre_strip
