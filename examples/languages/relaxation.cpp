// y' = cos t - rate (y - sin t), whose solution is sin t, from C++11.
#include "ensemble6.h"

#include <cmath>
#include <cstdio>
#include <memory>
#include <vector>

int main()
{
    double rate = 1000;
    imex_problem problem{};
    problem.size = 1;
    problem.user = &rate;
    // No exception may leave a callback; return IMEX_STOP instead.
    problem.explicit_rhs = [](double t, const double *, double *f, const imex_context *) -> int {
        f[0] = std::cos(t);
        return IMEX_OK;
    };
    problem.implicit_rhs = [](double t, const double *y, double *f,
                              const imex_context *context) -> int {
        f[0] = -*static_cast<double *>(context->user) * (y[0] - std::sin(t));
        return IMEX_OK;
    };
    imex_options options{};
    options.steps = 100;

    imex_solver *created = nullptr;
    imex_status status = imex_solver_create(&created, &ensemble6, &problem, &options);
    const std::unique_ptr<imex_solver, void (*)(imex_solver *)> solver(created,
                                                                       imex_solver_destroy);
    std::vector<double> y{0};
    if (status == IMEX_OK)
        status = imex_solver_start(solver.get(), 0, 1, y.data());
    if (status == IMEX_OK)
        status = imex_solver_finish(solver.get(), y.data());
    const imex_report *report = imex_solver_report(solver.get());
    if (status != IMEX_OK) {
        std::fprintf(stderr, "%s\n", report->message);
        return 1;
    }
    std::printf("y(1) = %.10f after %ld steps\n", y[0], report->statistics.steps);
}
