!> The angle loop of DIELRHP, lines 91 to 180, with the limits that it needs at special angles.
!>
!>     listing                 lines       here
!>     PHS, PHI; NPTS          75, 79      phi, phi0, in degrees; count
!>     DPHI, DPHS              162, 163    step of sweep_angles
!>     HZ1 to HZ52             131 to 160  fields_between
!>     TEMP                    204 to 206  1/half_sum + 1/half_difference
!>     TEMPC                   164, 165    summed_field
!>     HZ, PHASE               173 to 177  programs/printout/dielrhp_printout.f90
!>
!> Lines 102 to 118, 124 and 125 compute values that are never used, and are left out.
module pyscatter_ray_pattern
  use pyscatter_constants, only: dp, infinity
  use pyscatter_ray_directions, only: ray_direction, direction_at
  use pyscatter_ray_mechanisms, only: single_numerators, multiple_diffraction
  use pyscatter_sheet_pair, only: prepared_pair
  implicit none (type, external)
  private
  public :: sweep_angles, mechanism_fields, summed_field, total_fields

  !> In the order 1, 2, 21, 12, 121, 212, 2121, 1212, 12121, 21212.
  integer, parameter, public :: mechanism_count = 10

  real(dp), parameter :: rounding = 16*epsilon(1.0_dp)
  real(dp), parameter :: edge_on_step = 0.1_dp  ! degrees

contains

  !> The angles of a plot. Each is the decimal number that the deck means, such as exactly 90.
  pure function sweep_angles(start, step, count) result(angles)
    real(dp), intent(in) :: start, step  !! degrees
    integer, intent(in) :: count
    real(dp), allocatable :: angles(:)
    real(dp) :: decimal
    integer :: i

    allocate (angles(count))
    do i = 1, count
      angles(i) = start + (i - 1)*step
      decimal = anint(angles(i)*1e9_dp)/1e9_dp
      if (abs(decimal - angles(i)) < rounding*(abs(start) + abs(angles(i)))) angles(i) = decimal
    end do
  end function sweep_angles

  !> The far-field amplitude F for each pair of angles.
  pure subroutine total_fields(pair, highest_order, phi, phi0, totals)
    type(prepared_pair), intent(in) :: pair
    integer, intent(in) :: highest_order  !! M2
    real(dp), intent(in) :: phi(:), phi0(:)  !! observation and incidence, degrees
    complex(dp), intent(out) :: totals(:)
    integer, parameter :: block_size = 64  ! bounds the memory of the mechanisms
    complex(dp) :: fields(mechanism_count, block_size)
    integer :: first, last, i

    do first = 1, size(phi), block_size
      last = min(first + block_size - 1, size(phi))
      call mechanism_fields(pair, phi(first:last), phi0(first:last), fields)
      do i = first, last
        totals(i) = summed_field(fields(:, i - first + 1), highest_order)
      end do
    end do
  end subroutine total_fields

  !> Each mechanism's share of F, a column for each pair of angles.
  pure subroutine mechanism_fields(pair, phi, phi0, fields)
    type(prepared_pair), intent(in) :: pair
    real(dp), intent(in) :: phi(:), phi0(:)  !! observation and incidence, degrees
    complex(dp), intent(out) :: fields(:, :)
    type(ray_direction) :: out, in
    integer :: i

    do i = 1, size(phi)
      out = direction_at(pair, phi(i))
      ! Backscatter and fixed incidence need only one new direction for each point.
      if (phi0(i) == phi(i)) then
        in = out
      else if (i == 1 .or. phi0(i) /= phi0(max(i - 1, 1))) then
        in = direction_at(pair, phi0(i))
      end if
      fields(:, i) = fields_between(pair, out, in)
    end do
  end subroutine mechanism_fields

  pure complex(dp) function summed_field(fields, highest_order) result(total)
    complex(dp), intent(in) :: fields(mechanism_count)
    integer, intent(in) :: highest_order  !! M2: 5 sums all five orders, any other value two

    ! The terms are tested, not their sum: flang's SUM turns an infinity into NaN.
    associate (terms => fields(:merge(mechanism_count, 4, highest_order == 5)))
      total = sum(terms)
      if (any(real(terms) > huge(1.0_dp))) total = infinity
    end associate
  end function summed_field

  !> The ten mechanisms. One that has a pole at these angles is +infinity.
  pure function fields_between(pair, out, in) result(fields)
    type(prepared_pair), intent(in) :: pair
    type(ray_direction), intent(in) :: out, in
    complex(dp) :: fields(mechanism_count)
    integer, parameter :: leaves_lower(*) = [2, 3, 6, 7, 10], meets_lower(*) = [2, 4, 6, 8, 10]
    real(dp) :: half_sum, half_difference
    logical :: on_boundary

    half_sum = out%half_cosine*in%half_cosine - out%half_sine*in%half_sine
    half_difference = out%half_cosine*in%half_cosine + out%half_sine*in%half_sine
    on_boundary = min(abs(half_sum), abs(half_difference)) < rounding

    fields(:2) = single_numerators(pair, out, in)
    if (.not. on_boundary) fields(:2) = fields(:2)*(0.5_dp/(half_sum*half_difference))
    if (on_boundary .and. max(abs(out%cosine), abs(in%cosine)) < rounding) then
      ! Both directions lie along the line of the edges, where every interaction has the pole too.
      fields(3:) = merge(infinity, (0.0_dp, 0.0_dp), pair%lower_turn /= 0)
    else if (edge_on(out) .or. edge_on(in)) then
      fields(3:) = interpolated_multiples(pair, out, in)
    else
      fields(3:) = multiple_diffraction(pair, out, in)
    end if

    fields(leaves_lower) = fields(leaves_lower)*out%lower_phase
    fields(meets_lower) = fields(meets_lower)*in%lower_phase
    if (on_boundary) then
      where (fields(:2) /= 0) fields(:2) = infinity
      where (.not. abs(fields) <= huge(1.0_dp)) fields = infinity
    end if
  end function fields_between

  pure logical function edge_on(direction)
    type(ray_direction), intent(in) :: direction
    real(dp), parameter :: limit = sin(edge_on_step*atan(1.0_dp)/90)

    edge_on = abs(direction%half_cosine) < limit
  end function edge_on

  !> At 180 degrees the interactions are 0/0 but smooth: take a cubic through four neighbours.
  pure function interpolated_multiples(pair, out, in) result(fields)
    type(prepared_pair), intent(in) :: pair
    type(ray_direction), intent(in) :: out, in
    complex(dp) :: fields(mechanism_count - 2)
    type(ray_direction), allocatable :: outs(:), ins(:)
    real(dp), allocatable :: out_weights(:), in_weights(:)
    integer :: m, n

    call stencil(pair, out, outs, out_weights)
    call stencil(pair, in, ins, in_weights)
    fields = 0
    do n = 1, size(ins)
      do m = 1, size(outs)
        fields = fields + out_weights(m)*in_weights(n)*multiple_diffraction(pair, outs(m), ins(n))
      end do
    end do
  end function interpolated_multiples

  !> The directions that stand in for one, and their Lagrange weights.
  pure subroutine stencil(pair, direction, nodes, weights)
    type(prepared_pair), intent(in) :: pair
    type(ray_direction), intent(in) :: direction
    type(ray_direction), allocatable, intent(out) :: nodes(:)
    real(dp), allocatable, intent(out) :: weights(:)
    real(dp), parameter :: offsets(*) = [-2, -1, 1, 2]*edge_on_step
    real(dp) :: centre
    integer :: node

    if (.not. edge_on(direction)) then
      nodes = [direction]
      weights = [1.0_dp]
      return
    end if
    centre = 180*anint(direction%degrees/180)
    nodes = direction_at(pair, centre + offsets)
    allocate (weights(size(offsets)))
    do node = 1, size(offsets)
      associate (others => pack(offsets, offsets /= offsets(node)))
        weights(node) = product((direction%degrees - centre - others)/(offsets(node) - others))
      end associate
    end do
  end subroutine stencil

end module pyscatter_ray_pattern
