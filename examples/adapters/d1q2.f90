! An adapter for `ugks-verify audit` in Fortran. Put your own solver in step().
!
!   gfortran -O2 -o d1q2 d1q2.f90
!   ugks-verify audit --exec './d1q2 {in} {out} 2.0' --components 2 --weights d1q2-weights.csv
program d1q2
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  integer, parameter :: components = 2
  character(len=4096) :: input, output, argument
  real(real64), allocatable :: f(:, :)
  real(real64) :: relaxation
  integer :: file, cells, i, status

  if (command_argument_count() /= 3) error stop 'usage: d1q2 IN OUT RELAXATION'
  call get_command_argument(1, input)
  call get_command_argument(2, output)
  call get_command_argument(3, argument)
  read (argument, *) relaxation

  ! The number of cells changes from run to run, so count the rows first.
  open (newunit=file, file=trim(input), status='old', action='read')
  cells = 0
  do
    read (file, *, iostat=status)
    if (status /= 0) exit
    cells = cells + 1
  end do
  allocate (f(components, cells))
  rewind (file)
  read (file, *) f
  close (file)

  call step(f)

  ! An explicit format keeps each cell on one line, which list-directed output need not do.
  open (newunit=file, file=trim(output), status='replace', action='write')
  do i = 1, cells
    write (file, '(*(es25.16e3))') f(:, i)
  end do
  close (file)

contains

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
