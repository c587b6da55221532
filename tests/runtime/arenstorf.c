/* Schütz, Seal and Zeifang, section 6.3. */
#include "support/methods.h"
#include "support/testing.h"

#define MU 0.012277471

/* The explicit part is linear, so its derivative is the same map applied to y'. */
static int inertia(double t, const double *y, double *f, const imex_context *context)
{
    (void)t, (void)context;
    f[0] = y[2];
    f[1] = y[3];
    f[2] = y[0] + 2 * y[3];
    f[3] = y[1] - 2 * y[2];
    return IMEX_OK;
}

static int inertia_derivative(int order, double t, const double *const *y, double *f,
                              const imex_context *context)
{
    return inertia(t, y[order], f, context);
}

static int gravity_derivative(int order, double t, const double *const *y, double *f,
                              const imex_context *context)
{
    (void)t, (void)context;
    const double masses[] = {1 - MU, MU}, places[] = {-MU, 1 - MU};
    f[0] = f[1] = f[2] = f[3] = 0;
    for (int body = 0; body < 2; body++) {
        const double r[] = {y[0][0] - places[body], y[0][1]};
        const double inverse_square = 1 / (r[0] * r[0] + r[1] * r[1]);
        const double pull = masses[body] * inverse_square * sqrt(inverse_square);
        const double stretch = 3 * (r[0] * y[order][0] + r[1] * y[order][1]) * inverse_square;
        for (int i = 0; i < 2; i++)
            f[2 + i] -= pull * (order == 0 ? r[i] : y[1][i] - stretch * r[i]);
    }
    return IMEX_OK;
}

static int gravity(double t, const double *y, double *f, const imex_context *context)
{
    return gravity_derivative(0, t, &y, f, context);
}

TEST(the_orbit_closes)
{
    const imex_problem problem = {.size = 4,
                                  .explicit_rhs = inertia,
                                  .explicit_derivative = inertia_derivative,
                                  .implicit_rhs = gravity,
                                  .implicit_derivative = gravity_derivative};
    const double y0[] = {0.994, 0, 0, -2.001585106379};
    double y[4], gap = 0;
    memcpy(y, y0, sizeof y);
    const imex_options options = {.steps = 100000, .threads = 2};
    assert_int_equal(
        imex_solve(method_named("hbpc8:sweeps=71"), &problem, &options, 0, 17.065216560159, y),
        IMEX_OK);
    for (int i = 0; i < 4; i++)
        gap = hypot(gap, y[i] - y0[i]);
    print_message("# gap %.3g\n", gap);
    require_close("the gap", gap, 0, 1e-8);
}

RUN_TESTS(cmocka_unit_test(the_orbit_closes))
