/* Usage: peers SOLUTIONS.tsv FOLDER [CASE...]
 * Prints times at equal error, and writes every run to FOLDER as CSV and as a diagram. */
#include "ensemble8.h"
#include "ladder.h"
#include "radau9.h"
#include "support/chart.h"
#include "support/files.h"

#include <math.h>
#include <string.h>

static bool run_ours(const contest_case *task, int threads, setting with, double *y)
{
    const imex_options options = {.rtol = with.rtol,
                                  .atol = task->atol_share * with.rtol,
                                  .steps = with.steps,
                                  .threads = threads};
    return !imex_solve(task->fused ? task->fused : &ensemble8, &task->problem, &options, 0,
                       task->t1, y);
}

/* With only what CVODE is given, f and J: no Taylor series, and no solver of the model's. */
static bool run_callbacks(const contest_case *task, int variant, setting with, double *y)
{
    const imex_problem problem = {.size = task->problem.size,
                                  .implicit_rhs = task->problem.implicit_rhs,
                                  .jacobian = task->problem.jacobian,
                                  .scratch_size = task->problem.scratch_size,
                                  .user = task->problem.user};
    const imex_options options = {.rtol = with.rtol, .atol = task->atol_share * with.rtol};
    (void)variant;
    return !imex_solve(&radau9, &problem, &options, 0, task->t1, y);
}

/* Ours is the first of each league. On the test set, radau9 and CVODE follow. */
static const entrant entrants[] = {
    {TEST_SET, "imexgen", "obreshkov11", run_ours, 1, false},
    {TEST_SET, "imexgen", "radau9", run_callbacks, 0, false},
    {TEST_SET, "CVODE", "BDF", run_cvode, CVODE_FACTORISES, false},
    {TEST_SET, "ARKODE", "DIRK 547", run_arkode, ARK_DIRK, false},
    {TEST_SET, "GSL", "bsimp", run_gsl, GSL_BSIMP, false},
    {TEST_SET, "GSL", "msbdf", run_gsl, GSL_MSBDF, false},
    {SPLIT, "imexgen", "obreshkov11", run_ours, 1, false},
    {SPLIT, "ARKODE", "437", run_arkode, ARK_437 | ARK_PREDICTS, false},
    {SPLIT, "ARKODE", "548", run_arkode, ARK_548 | ARK_PREDICTS, false},
    {SPLIT, "ARKODE", "548b", run_arkode, ARK_548B | ARK_PREDICTS, false},
    {SPLIT, "ARKODE", "548b plain", run_arkode, ARK_548B, false},
    {SPLIT, "ARKODE", "548 fixed", run_arkode, ARK_548 | ARK_PREDICTS, true},
    {SPLIT, "ARKODE", "548b fixed", run_arkode, ARK_548B | ARK_PREDICTS, true},
    {FIELD, "imexgen", "ensemble8", run_ours, 2, true},
    {FIELD, "CVODE", "KLU", run_cvode, CVODE_FACTORISES, false},
    {FIELD, "CVODE", "CG", run_cvode, CVODE_ITERATES, false},
    {FIELD, "ARKODE", "548b KLU", run_arkode, ARK_548B, true},
    {FIELD, "ARKODE", "548b CG", run_arkode, ARK_548B | ARK_PREDICTS | ARK_ITERATES, true},
};

enum { ENTRANTS = sizeof entrants / sizeof *entrants };

static void save(const char *folder, const char *name, const char *ending, text *contents)
{
    text path = {0};
    failure why = {0};
    text_format(&path, "%s/%s.%s", folder, name, ending);
    if (!files_make_folder(folder, &why) ||
        !files_replace(&(file_update){path.bytes, contents}, 1, &why))
        fprintf(stderr, "peers: %s\n", why.message);
    text_clear(&path);
    text_clear(contents);
}

static void write_results(const char *folder, const char *name, const ladder *ladders, int count)
{
    text csv = {0}, svg = {0};
    chart drawing = {.x_label = "correct digits", .count = count};
    text_format(&drawing.title, "%s: log10 of the seconds", name);
    text_add(&csv, "solver,setting,rtol,steps,error,seconds\n");
    for (int k = 0; k < count; k++) {
        const entrant *who = ladders[k].who;
        text_format(&drawing.curves[k].label, "%s%s%s", k ? who->solver : "", k ? " " : "",
                    who->how);
        for (const rung *at = ladders[k].rungs; at < ladders[k].rungs + ladders[k].count; at++) {
            text_format(&csv, "%s,%s,%.3g,%ld,%.3g,%.3g\n", who->solver, who->how, at->with.rtol,
                        at->with.steps, at->error, at->median);
            curve_add(&drawing.curves[k], -log10(fmax(at->error, 1e-16)), log10(at->median));
        }
    }
    chart_write_svg(&svg, &drawing);
    chart_clear(&drawing);
    save(folder, name, "csv", &csv);
    save(folder, name, "svg", &svg);
}

/* A peer that falls short of the error is shown with its most accurate run, as a bound. Returns
 * CVODE's time over ours. */
static double print_row(const char *name, const ladder *ladders, int count, double error)
{
    const rung *ours = ladder_reach(&ladders[0], error);
    double against_cvode = NAN;
    printf("%-20s %.0e %9.4f ms", name, error, ours ? 1e3 * ours->median : NAN);
    for (const ladder *peer = ladders + 1; peer < ladders + count && ours; peer++) {
        const rung *reached = ladder_reach(peer, error);
        const rung *shown = reached || !peer->count ? reached : &peer->rungs[peer->count - 1];
        const double ratio = shown ? shown->median / ours->median : NAN;
        printf(" | %s %s ", peer->who->solver, peer->who->how);
        if (shown)
            printf("%s%.1fx", reached ? "" : ">", ratio);
        else
            printf("failed");
        if (peer->who->run == run_cvode)
            against_cvode = fmin(against_cvode, ratio);
    }
    putchar('\n');
    (void)fflush(stdout);
    return against_cvode;
}

/* Multiplies the products by CVODE's times over radau9's. */
static void print_callbacks(double products[2], const char *name, const ladder *pair)
{
    text label = {0};
    text_format(&label, "%s, radau9", name);
    products[0] *= print_row(label.bytes, pair, 2, 1e-10);
    products[1] *= print_row(label.bytes, pair, 2, 1e-7);
    text_clear(&label);
}

static bool is_wanted(const char *name, char **words, int count)
{
    for (int k = 0; k < count; k++)
        if (strncmp(name, words[k], strlen(words[k])) == 0)
            return true;
    return count == 0;
}

int main(int argc, char **argv)
{
    static ladder ladders[ENTRANTS];
    contest_case cases[CASE_COUNT];
    double tight = 1, loose = 1, callbacks[] = {1, 1}, problems = 0;
    if (argc < 3)
        return 2;
    cases_load(cases, argv[1]);
    printf("Our time at each error, and each peer's over it; SUNDIALS %s\n", sundials_version());
    for (const contest_case *task = cases; task < cases + CASE_COUNT; task++) {
        if (!is_wanted(task->name, argv + 3, argc - 3))
            continue;
        int count = 0;
        for (const entrant *who = entrants; who < entrants + ENTRANTS; who++)
            if (who->league == task->league) {
                ladders[count] = (ladder){.who = who};
                ladder_climb(&ladders[count++], task);
            }
        ladders_time(ladders, count, task);
        write_results(argv[2], task->name, ladders, count);
        const double ratio = print_row(task->name, ladders, count, 1e-10);
        if (task->league == TEST_SET) {
            tight *= ratio;
            loose *= print_row(task->name, ladders, count, 1e-6);
            print_callbacks(callbacks, task->name, ladders + 1);
            problems++;
        }
    }
    if (problems > 0)
        printf("Test set against CVODE, geometric mean: %.1fx at 1e-10, %.1fx at 1e-6\n"
               "The same for radau9 with callbacks: %.1fx at 1e-10, %.1fx at 1e-7\n",
               pow(tight, 1 / problems), pow(loose, 1 / problems), pow(callbacks[0], 1 / problems),
               pow(callbacks[1], 1 / problems));
    return 0;
}
