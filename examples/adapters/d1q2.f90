! An adapter for `ugks-verify audit` in Fortran. Put your own solver in step().
!
!   gfortran -O2 -o d1q2 d1q2.f90
!   ugks-verify audit --exec './d1q2 {in} {out} 2.0' --components 2 --weights d1q2-weights.csv
!   ugks-verify audit --exec './d1q2 --serve 2.0' --serve --components 2 --weights d1q2-weights.csv
!   ugks-verify audit --exec './d1q2 --binary 2.0' --serve --binary --components 2 --weights d1q2-weights.csv
program d1q2
  use, intrinsic :: iso_fortran_env, only: input_unit, output_unit, real64
  implicit none
  integer, parameter :: components = 2
  character(len=4096) :: first, second, last
  real(real64) :: relaxation

  if (command_argument_count() < 2) error stop 'usage: d1q2 IN OUT RELAXATION, or d1q2 --serve|--binary RELAXATION'
  call get_command_argument(1, first)
  call get_command_argument(2, second)
  call get_command_argument(command_argument_count(), last)
  read (last, *) relaxation

  if (first == '--serve') then
    call serve()
  else if (first == '--binary') then
    call serve_binary()
  else
    call run_once(trim(first), trim(second))
  end if

contains

  ! Each request is a line "DT NX" and then the rows. The lattice fixes the time step, so DT is unused.
  subroutine serve()
    real(real64) :: dt
    integer :: cells, status

    do
      read (input_unit, *, iostat=status) dt, cells
      if (status /= 0) exit
      call answer(input_unit, output_unit, cells)
    end do
  end subroutine serve

  ! The same line, and then the values as they lie in memory. Stream access writes no record marks.
  subroutine serve_binary()
    real(real64), allocatable :: f(:, :)
    real(real64) :: dt
    character(len=256) :: line
    integer :: from, to, cells, length, status

    open (newunit=from, file='/dev/stdin', access='stream', form='unformatted', action='read')
    open (newunit=to, file='/dev/stdout', access='stream', form='unformatted', action='write')
    do
      do length = 1, len(line)
        read (from, iostat=status) line(length:length)
        if (status /= 0) return
        if (line(length:length) == new_line('a')) exit
      end do
      read (line(:length - 1), *) dt, cells
      allocate (f(components, cells))
      read (from) f
      call step(f)
      write (to) f
      flush (to)
      deallocate (f)
    end do
  end subroutine serve_binary

  subroutine run_once(input, output)
    character(len=*), intent(in) :: input, output
    integer :: from, to, cells, status

    open (newunit=from, file=input, status='old', action='read')
    open (newunit=to, file=output, status='replace', action='write')
    ! The number of cells changes from run to run, so count the rows first.
    cells = 0
    do
      read (from, *, iostat=status)
      if (status /= 0) exit
      cells = cells + 1
    end do
    rewind (from)
    call answer(from, to, cells)
    close (from)
    close (to)
  end subroutine run_once

  ! Reads a state, takes one step and writes the new state.
  subroutine answer(from, to, cells)
    integer, intent(in) :: from, to, cells
    real(real64), allocatable :: f(:, :)
    integer :: i

    allocate (f(components, cells))
    read (from, *) f
    call step(f)
    ! An explicit format keeps each cell on one line, which list-directed output need not do.
    do i = 1, cells
      write (to, '(*(es25.16e3))') f(:, i)
    end do
    ! The audit waits for the last row, so it must not stay in a buffer.
    flush (to)
  end subroutine answer

  ! Lattice Boltzmann for advection at half the lattice speed: collide, then stream right and left.
  subroutine step(state)
    real(real64), intent(inout) :: state(:, :)
    real(real64), parameter :: velocity = 0.5_real64
    real(real64) :: density(size(state, 2))

    density = sum(state, dim=1)
    state(1, :) = cshift(state(1, :) + relaxation*((1 + velocity)/2*density - state(1, :)), -1)
    state(2, :) = cshift(state(2, :) + relaxation*((1 - velocity)/2*density - state(2, :)), 1)
  end subroutine step

end program d1q2
