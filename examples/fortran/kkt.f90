! Solves a KKT system through the C library, with indices that count from 1.
! The module declares the part of stirrup.h that the program uses; the rest follows the same rules.
module stirrup
  use, intrinsic :: iso_c_binding
  implicit none

  type, bind(c) :: stirrup_matrix
    integer(c_size_t) :: size = 0
    integer(c_int64_t) :: n = 0, columns = 0, entries = 0, base = 1, triangle = 0, lenient = 0
    real(c_double) :: symmetry_tolerance = 0
    type(c_ptr) :: start = c_null_ptr, start64 = c_null_ptr, row = c_null_ptr, row64 = c_null_ptr
    type(c_ptr) :: column = c_null_ptr, column64 = c_null_ptr, value = c_null_ptr
  end type

  type, bind(c) :: stirrup_outcome
    integer(c_size_t) :: size = 0
    integer(c_int64_t) :: positive, negative, zero, perturbed, uncertain, failed_column, bytes_needed
  end type

  interface
    integer(c_int) function stirrup_solver_create(options, analysis, solver) bind(c)
      import
      type(c_ptr), value :: options, analysis
      type(c_ptr), intent(out) :: solver
    end function

    integer(c_int) function stirrup_factor(solver, a) bind(c)
      import
      type(c_ptr), value :: solver
      type(stirrup_matrix), intent(in) :: a
    end function

    integer(c_int) function stirrup_get_outcome(solver, outcome) bind(c)
      import
      type(c_ptr), value :: solver
      type(stirrup_outcome), intent(inout) :: outcome
    end function

    integer(c_int) function stirrup_solve(solver, count, b, ldb, x, ldx) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: count, ldb, ldx
      real(c_double), intent(in) :: b(ldb, *)
      real(c_double), intent(inout) :: x(ldx, *)
    end function

    integer(c_int) function stirrup_solver_free(solver) bind(c)
      import
      type(c_ptr), value :: solver
    end function

    type(c_ptr) function stirrup_message() bind(c)
      import
    end function

    integer(c_size_t) function strlen(text) bind(c)
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status
    character(kind=c_char), pointer :: text(:)
    if (status == 0) return
    call c_f_pointer(stirrup_message(), text, [strlen(stirrup_message())])
    print '(a, i0, 1x, *(a))', 'status ', status, text
    error stop
  end subroutine
end module

program kkt
  use stirrup
  implicit none
  ! The lower triangle of [4 1 1; 1 3 1; 1 1 0], as coordinates.
  integer(c_int32_t), target :: row(5) = [1, 2, 3, 2, 3], column(5) = [1, 1, 1, 2, 2]
  real(c_double), target :: value(5) = [4, 1, 1, 3, 1]
  real(c_double) :: b(3) = [9, 10, 3], x(3)
  type(stirrup_matrix) :: a
  type(stirrup_outcome) :: outcome
  type(c_ptr) :: solver

  a%size = c_sizeof(a)
  a%n = 3
  a%entries = size(value)
  a%row = c_loc(row)
  a%column = c_loc(column)
  a%value = c_loc(value)
  outcome%size = c_sizeof(outcome)

  call check(stirrup_solver_create(c_null_ptr, c_null_ptr, solver))
  call check(stirrup_factor(solver, a))
  call check(stirrup_get_outcome(solver, outcome))
  call check(stirrup_solve(solver, 1_c_int64_t, b, a%n, x, a%n))
  print '(a, 3(1x, i0))', 'inertia:', outcome%positive, outcome%negative, outcome%zero
  print '(a, 3(1x, f0.3))', 'x:', x
  call check(stirrup_solver_free(solver))
end program
