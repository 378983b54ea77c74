! Times single calls of the old routines. It prints, for each, seconds a call and a sum of results.
program linked_calls
  implicit none
  integer, parameter :: points = 4096, passes = 50
  real :: x(points), angle(points), first, second
  real(selected_real_kind(15)) :: start, finish, total
  integer :: routine, pass, i, seed_size

  call random_seed(size=seed_size)
  call random_seed(put=[(1968 + i, i=1, seed_size)])
  call random_number(x)
  call random_number(angle)
  x = 0.01 + 20*x
  angle = 360*angle
  do routine = 1, 3
    total = 0
    call cpu_time(start)
    do pass = 1, passes
      do i = 1, points
        ! The listing of VB writes to its angle, so it gets a copy.
        if (routine == 1) call vb(first, second, x(i), (angle(i)), 2.0)
        if (routine == 2) call frnels(first, second, x(i))
        if (routine == 3) call hankel(first, second, x(i))
        total = total + abs(first) + abs(second)
      end do
    end do
    call cpu_time(finish)
    print *, [finish - start, total]/(points*passes)
  end do
end program linked_calls
