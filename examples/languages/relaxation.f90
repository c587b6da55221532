! y' = cos t - rate (y - sin t), whose solution is sin t, through the module in imex.f90.
module relaxation
    use imex
    implicit none
    procedure(imex_symbol), bind(c, name="ensemble6") :: ensemble6
contains
    integer(c_int) function forcing(t, y, f, context) bind(c)
        real(c_double), value :: t
        type(imex_context), intent(in) :: context
        real(c_double), intent(in) :: y(context%size)
        real(c_double), intent(out) :: f(context%size)
        f = cos(t)
        forcing = imex_ok
    end function

    integer(c_int) function decay(t, y, f, context) bind(c)
        real(c_double), value :: t
        type(imex_context), intent(in) :: context
        real(c_double), intent(in) :: y(context%size)
        real(c_double), intent(out) :: f(context%size)
        real(c_double), pointer :: rate
        call c_f_pointer(context%user, rate)
        f = -rate*(y - sin(t))
        decay = imex_ok
    end function
end module

program main
    use relaxation
    implicit none
    real(c_double), target :: rate = 1000
    real(c_double) :: y(1) = 0
    type(imex_problem) :: problem
    type(imex_options) :: options
    type(imex_report), target, volatile :: report  ! the library writes it, unseen by the compiler

    problem%size = size(y)
    problem%explicit_rhs = c_funloc(forcing)
    problem%implicit_rhs = c_funloc(decay)
    problem%matrix%kind = c_funloc(imex_matrix_banded)
    problem%user = c_loc(rate)
    options%steps = 100
    options%report = c_loc(report)
    if (imex_solve(c_funloc(ensemble6), problem, options, 0.0_c_double, 1.0_c_double, y) /= imex_ok) then
        print "(a)", imex_message(report)
        error stop 1
    end if
    print "(a, f12.10, a, i0, a)", "y(1) = ", y(1), " after ", report%statistics%steps, " steps"
end program
