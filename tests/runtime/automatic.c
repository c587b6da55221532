/* IMEX_AUTO: each of its solvers against a dense LU, and which one it chooses. */
#include "linear/box/modes.h"
#include "support/methods.h"
#include "support/stencils.h"
#include "support/testing.h"

static const char *const solvers[] = {
    "banded",  "krylov-transforms", "krylov-ilu",
#ifdef HAVE_KLU
    "klu",
#ifdef HAVE_UMFPACK
    "umfpack",
#endif
#endif
};

typedef struct outcome {
    imex_report report;
    double *y;
} outcome;

static outcome run(const char *method, stencil_problem *stencil, const imex_problem *problem,
                   imex_options options)
{
    outcome result = {.y = stencil_initial_state(stencil)};
    options.report = &result.report;
    imex_solve(method_named(method), problem, &options, 0, 0.2, result.y);
    return result;
}

/* Solves as asked, and the same with a solver that is tested elsewhere. */
static imex_report compare(const char *method, stencil_problem *stencil, const char *solver,
                           imex_options options, double tolerance)
{
    imex_problem problem = stencil_as_problem(stencil);
    problem.matrix.solver = solver;
    const outcome found = run(method, stencil, &problem, options);
    require(!found.report.status, "%s: %s", method, found.report.message);
    if (problem.size > 400)
        problem.matrix.solver = "banded";
    else
        problem.matrix = (imex_matrix){.kind = IMEX_DENSE};
    const outcome expected = run(method, stencil, &problem, options);
    require(!expected.report.status, "%s: %s", method, expected.report.message);
    const double distance = stencil_distance(stencil, found.y, expected.y);
    require(distance <= tolerance, "%s by %s on %zu x %zu x %zu: off by %g", method,
            found.report.solver, stencil->box.sides[0], stencil->box.sides[1],
            stencil->box.sides[2], distance);
    free(found.y);
    free(expected.y);
    return found.report;
}

/* Each step of the IMEX Euler method is one solve that nothing corrects. */
static void require_transforms(stencil_problem stencil)
{
    const imex_report report =
        compare("ensemble1", &stencil, NULL, (imex_options){.steps = 3}, 1e-11);
    assert_string_equal(report.solver, "transforms");
    assert_int_equal(report.statistics.linear_iterations, 0);
}

static size_t random_side(uint64_t *seed, int most)
{
    return 3 + (size_t)random_below(seed, most - 2);
}

TEST(transforms_solve_any_constant_stencil_on_a_short_box)
{
    uint64_t seed = 16;
    for (int k = 0; k < 40; k++) {
        const bool is_solid = k % 4 == 0;
        const size_t first = random_side(&seed, is_solid ? 5 : 7),
                     second = random_side(&seed, is_solid ? 5 : 11);
        require_transforms(
            stencil_random(&seed, first, second, is_solid ? random_side(&seed, 5) : 0));
    }
}

/* These sides go to FFTW where it is there, if their period has small factors. */
TEST(transforms_solve_long_axes_with_every_pair_of_ends)
{
    uint64_t seed = 17;
    for (int ends = 0; ends < SIDE_KINDS * SIDE_KINDS + 2; ends++) {
        const side_kind low = (side_kind)(ends % SIDE_KINDS),
                        high = (side_kind)(ends / SIDE_KINDS % SIDE_KINDS);
        const int gaps = (low == GIVEN_VALUE) + (high == GIVEN_VALUE) - (low == EVEN_AT_POINT) -
                         (high == EVEN_AT_POINT);
        const bool is_periodic = ends >= SIDE_KINDS * SIDE_KINDS;
        const int side = is_periodic ? 80 + ends % 2 : gaps % 2 ? (405 - gaps) / 2 : 192 - gaps / 2;
        stencil_problem stencil = stencil_random(&seed, 3, (size_t)side, ends % 6 == 5 ? 3 : 0);
        stencil.has_corners = false;
        stencil.box.is_periodic[1] = is_periodic;
        stencil.sides[1][0] = low;
        stencil.sides[1][1] = high;
        require_transforms(stencil);
    }
}

/* These sides have awkward periods, and go to a matrix in an even and an odd half. */
TEST(transforms_solve_axes_whose_ends_are_alike)
{
    uint64_t seed = 23;
    for (int k = 0; k < 4 * (SIDE_KINDS + 1); k++) {
        const int kind = k / 4, axis = 1 + k % 2;
        const size_t side = k % 4 < 2 ? 22 : 23;
        stencil_problem stencil =
            stencil_random(&seed, 3, axis == 1 ? side : 4, axis == 1 ? 5 : side);
        stencil.has_corners = false;
        stencil.box.is_periodic[axis] = kind == SIDE_KINDS;
        stencil.box.is_periodic[3 - axis] = false;
        stencil.sides[axis][0] = stencil.sides[axis][1] = (side_kind)(kind % SIDE_KINDS);
        require_transforms(stencil);
    }
}

TEST(a_symmetric_axis_takes_the_halved_matrix)
{
    const imex_axis axes[] = {{22, false, {{2, -1}, {2, -1}}},
                              {23, true, {{0, 0}, {0, 0}}},
                              {22, false, {{2, -1}, {1, 1}}}};
    const size_t odd_counts[] = {11, 11, 0};
    for (size_t k = 0; k < 3; k++) {
        imex_arena arena = {0};
        imex_modes modes;
        assert_true(imex_modes_init(&modes, &axes[k], &arena) &&
                    imex_modes_ready(&modes, 1, &arena));
        assert_int_equal(modes.odd_count, odd_counts[k]);
        imex_modes_release(&modes);
        imex_arena_release(&arena);
    }
}

/* With an exact solver, Newton's iteration on a linear problem has nothing left after one
 * correction. */
TEST(transforms_take_complex_shifts)
{
    uint64_t seed = 18;
    for (int k = 0; k < 6; k++) {
        stencil_problem stencil = stencil_random(&seed, 5, 6, k % 3 ? 0 : 3);
        const imex_options options = {.steps = 10};
        const imex_report found = compare("radau5", &stencil, NULL, options, 1e-11),
                          by_band = compare("radau5", &stencil, "banded", options, 1e-11);
        assert_string_equal(found.solver, "transforms");
        assert_in_range(found.statistics.newton_iterations, 1,
                        by_band.statistics.newton_iterations + 5);
    }
}

static stencil_problem irregular(uint64_t *seed, int kind)
{
    stencil_problem stencil = stencil_random(seed, 5, 7, 0);
    stencil.variation = kind == 0 ? 0.6 : 0;
    stencil.advection = kind == 1 ? 2 : 0;
    stencil.cubic = kind == 2 ? 3 : 0;
    return stencil;
}

TEST(every_solver_gives_what_a_dense_lu_does)
{
    static const char *const methods[] = {"ensemble4", "radau5"};
    uint64_t seed = 19;
    FOR_EACH_NAME (solver, solvers)
        for (int k = 0; k < 6; k++) {
            stencil_problem stencil = irregular(&seed, k % 3);
            assert_string_equal(
                compare(methods[k / 3], &stencil, solver, (imex_options){.steps = 12}, 1e-10)
                    .solver,
                solver);
            compare(methods[k / 3], &stencil, solver, (imex_options){.rtol = 1e-6}, 1e-5);
        }
}

TEST(a_stencil_that_varies_at_all_is_not_taken_for_constant)
{
    uint64_t seed = 20;
    stencil_problem stencil = stencil_random(&seed, 5, 7, 0);
    stencil.variation = 1e-11;
    assert_string_not_equal(
        compare("ensemble1", &stencil, NULL, (imex_options){.steps = 3}, 1e-12).solver,
        "transforms");
    imex_problem problem = stencil_as_problem(&stencil);
    problem.matrix.solver = "transforms";
    const outcome refused = run("ensemble1", &stencil, &problem, (imex_options){.steps = 3});
    assert_int_equal(refused.report.status, IMEX_UNSUPPORTED);
    require_text(refused.report.message, "constant coefficients");
    free(refused.y);
}

TEST(a_tiny_field_gets_its_digits_from_an_iteration)
{
    uint64_t seed = 21;
    stencil_problem stencil = stencil_random(&seed, 6, 7, 0);
    stencil.variation = 0.8;
    stencil.diffusion[0][0] = 0.01;
    stencil.diffusion[0][1] = stencil.exchange = 0;
    stencil.sizes[1] = 1e-12;
    compare("ensemble3", &stencil, "krylov-ilu", (imex_options){.steps = 20}, 1e-7);
    compare("ensemble4", &stencil, "krylov-transforms", (imex_options){.rtol = 1e-6, .atol = 1e-20},
            1e-5);
}

TEST(so_it_does_from_a_solver_that_knows_no_weights)
{
    uint64_t seed = 21;
    stencil_problem stencil = stencil_random(&seed, 4, 5, 0);
    stencil.diffusion[0][0] = 0.01;
    stencil.diffusion[0][1] = stencil.exchange = 0;
    stencil.sizes[1] = 1e-7;
    imex_problem problem = stencil_as_problem(&stencil);
    const imex_options options = {.rtol = 1e-7, .atol = 1e-20};
    problem.matrix = (imex_matrix){.kind = IMEX_GMRES};
    const outcome found = run("ensemble6", &stencil, &problem, options);
    problem.matrix.kind = IMEX_DENSE;
    const outcome expected = run("ensemble6", &stencil, &problem, options);
    require(!found.report.status && !expected.report.status, "%s", found.report.message);
    require_close("the distance", stencil_distance(&stencil, found.y, expected.y), 0, 1e-7);
    free(found.y);
    free(expected.y);
}

static const char *choice_for(stencil_problem stencil, bool has_box)
{
    stencil.radius = 1;
    stencil.has_corners = !has_box;
    imex_problem problem = stencil_as_problem(&stencil);
    imex_solver *solver = NULL;
    double *y = stencil_initial_state(&stencil);
    problem.matrix.box = has_box ? problem.matrix.box : NULL;
    imex_solver_create(&solver, method_named("ensemble8"), &problem,
                       &(imex_options){.first_step_size = 0.01});
    require(!imex_solver_start(solver, 0, 1, y), "%s", imex_solver_report(solver)->message);
    const char *name = imex_solver_report(solver)->solver;
    imex_solver_destroy(solver);
    free(y);
    return name;
}

TEST(the_choice_follows_the_fill)
{
    uint64_t seed = 22;
    stencil_problem ring = stencil_random(&seed, 500, 0, 0),
                    cube = stencil_random(&seed, 14, 14, 14);
    ring.box.is_periodic[0] = 1;
    ring.exchange = 1;
    cube.variation = 0.3;
    assert_string_equal(choice_for(ring, true), "banded");
    assert_string_equal(choice_for(cube, true), "krylov-transforms");
    assert_string_equal(choice_for(cube, false), "krylov-ilu");
}

static void require_refused(imex_matrix matrix, const char *cause)
{
    uint64_t seed = 24;
    stencil_problem stencil = stencil_random(&seed, 4, 5, 0);
    imex_problem problem = stencil_as_problem(&stencil);
    problem.matrix = matrix;
    const outcome refused = run("ensemble2", &stencil, &problem, (imex_options){.steps = 3});
    assert_int_equal(refused.report.status, IMEX_BAD_ARGUMENT);
    require_text(refused.report.message, cause);
    free(refused.y);
}

TEST(a_wrong_box_or_name_is_refused)
{
    const imex_box right = {.sides = {4, 5}, .field_count = 2};
    require_refused((imex_matrix){.box = &right}, "set its kind to IMEX_AUTO");
    require_refused((imex_matrix){.kind = IMEX_AUTO}, "a box will do");
    require_refused((imex_matrix){.kind = IMEX_AUTO, .box = &right, .solver = "fft"},
                    "must be transforms");
    require_refused((imex_matrix){.kind = IMEX_AUTO, .solver = "transforms"},
                    "need fields on a box");
    require_refused((imex_matrix){.kind = IMEX_AUTO, .box = &(imex_box){.sides = {4, 0, 5}}},
                    "end with zeros");
    require_refused((imex_matrix){.kind = IMEX_AUTO, .box = &(imex_box){.sides = {SIZE_MAX, 2}}},
                    "larger than the problem");
    require_refused(
        (imex_matrix){.kind = IMEX_AUTO, .box = &(imex_box){.sides = {5, 5}, .field_count = 2}},
        "ends beyond");
    require_refused(
        (imex_matrix){
            .kind = IMEX_AUTO,
            .box = &(imex_box){.sides = {4, 5}, .field_count = 2, .offsets = (size_t[]){0, 19}}},
        "overlap");
    require_refused(
        (imex_matrix){.kind = IMEX_AUTO, .box = &(imex_box){.sides = {5, 4}, .field_count = 2}},
        "a test solve");
}

RUN_TESTS(cmocka_unit_test(transforms_solve_any_constant_stencil_on_a_short_box),
          cmocka_unit_test(transforms_solve_long_axes_with_every_pair_of_ends),
          cmocka_unit_test(transforms_solve_axes_whose_ends_are_alike),
          cmocka_unit_test(a_symmetric_axis_takes_the_halved_matrix),
          cmocka_unit_test(transforms_take_complex_shifts),
          cmocka_unit_test(every_solver_gives_what_a_dense_lu_does),
          cmocka_unit_test(a_stencil_that_varies_at_all_is_not_taken_for_constant),
          cmocka_unit_test(a_tiny_field_gets_its_digits_from_an_iteration),
          cmocka_unit_test(so_it_does_from_a_solver_that_knows_no_weights),
          cmocka_unit_test(the_choice_follows_the_fill),
          cmocka_unit_test(a_wrong_box_or_name_is_refused))
