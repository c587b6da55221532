/* Usage: peers SOLUTIONS.tsv FOLDER [CASE...]
 * Prints times at equal error, and writes every run to FOLDER as CSV and as a diagram. */
#include "ensemble4.h"
#include "ensemble6.h"
#include "ensemble8.h"
#include "ladder.h"
#include "radau9.h"
#include "support/chart.h"
#include "support/files.h"

#include <math.h>
#include <string.h>

/* On a grid the variant is the order. */
static bool run_ours(const contest_case *task, int order, setting with, double *y)
{
    const imex_method *ensemble = order == 4 ? &ensemble4 : order == 6 ? &ensemble6 : &ensemble8;
    const imex_options options = {.rtol = with.rtol, .atol = task->atol_share * with.rtol};
    return !imex_solve(task->fused ? task->fused : ensemble, &task->problem, &options, 0, task->t1,
                       y);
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
    {TEST_SET, "imexgen", "obreshkov11", run_ours, 0, false, 0},
    {TEST_SET, "imexgen", "radau9", run_callbacks, 0, false, 0},
    {TEST_SET, "CVODE", "BDF", run_cvode, 0, false, 0},
    {TEST_SET, "ARKODE", "DIRK 547", run_arkode, ARK_DIRK, false, 0},
    {TEST_SET, "GSL", "bsimp", run_gsl, GSL_BSIMP, false, 0},
    {TEST_SET, "GSL", "msbdf", run_gsl, GSL_MSBDF, false, 0},
    {SPLIT, "imexgen", "obreshkov11", run_ours, 0, false, 0},
    {SPLIT, "ARKODE", "437", run_arkode, ARK_437 | ARK_PREDICTS, false, 0},
    {SPLIT, "ARKODE", "548", run_arkode, ARK_548 | ARK_PREDICTS, false, 0},
    {SPLIT, "ARKODE", "548b", run_arkode, ARK_548B | ARK_PREDICTS, false, 0},
    {SPLIT, "ARKODE", "548b plain", run_arkode, ARK_548B, false, 0},
    {SPLIT, "ARKODE", "548 fixed", run_arkode, ARK_548 | ARK_PREDICTS, true, 0},
    {SPLIT, "ARKODE", "548b fixed", run_arkode, ARK_548B | ARK_PREDICTS, true, 0},
    {GRID, "imexgen", "ensemble8", run_ours, 8, false, 0},
    {GRID, "imexgen", "ensemble6", run_ours, 6, false, 1e-7},
    {GRID, "imexgen", "ensemble4", run_ours, 4, false, 1e-4},
    {GRID, "CVODE", "BDF", run_cvode, 0, false, 0},
    {GRID, "ARKODE", "437, our solver", run_arkode, ARK_437, false, 1e-7},
    {GRID, "ARKODE", "548b, our solver", run_arkode, ARK_548B, false, 0},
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

static const rung *fastest_of(const char *solver, const ladder *ladders, int count, double error,
                              const char **how)
{
    const rung *best = NULL;
    for (const ladder *each = ladders; each < ladders + count; each++) {
        const rung *reached =
            strcmp(each->who->solver, solver) == 0 ? ladder_reach(each, error) : NULL;
        if (reached && (!best || reached->median < best->median)) {
            best = reached;
            *how = each->who->how;
        }
    }
    return best;
}

/* Each solver at its best. */
static void print_grid_row(const char *name, const ladder *ladders, int count, double error)
{
    const char *how = "", *peers[] = {"CVODE", "ARKODE"};
    const rung *ours = fastest_of("imexgen", ladders, count, error, &how);
    printf("%-20s %.0e %9.1f ms %s", name, error, ours ? 1e3 * ours->median : NAN, how);
    for (int k = 0; k < 2 && ours; k++) {
        const rung *theirs = fastest_of(peers[k], ladders, count, error, &how);
        if (theirs)
            printf(" | %s %s %.2fx", peers[k], how, theirs->median / ours->median);
    }
    putchar('\n');
    (void)fflush(stdout);
}

/* The reference is our own, but CVODE could not come within 1e-10 of a wrong one. */
static bool find_reference(const contest_case *task)
{
    memcpy(task->reference, task->y0, task->problem.size * sizeof *task->y0);
    return run_ours(task, 8, (setting){.rtol = 1e-10}, task->reference);
}

static bool is_wanted(const contest_case *task, char **words, int count)
{
    for (int k = 0; k < count; k++)
        if (strncmp(task->name, words[k], strlen(words[k])) == 0)
            return true;
    return count == 0 && !task->is_long;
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
        if (!is_wanted(task, argv + 3, argc - 3))
            continue;
        if (task->league == GRID && !find_reference(task))
            return 1;
        int count = 0;
        for (const entrant *who = entrants; who < entrants + ENTRANTS; who++)
            if (who->league == task->league && !(task->is_long && who->run == run_arkode)) {
                ladders[count] = (ladder){.who = who};
                ladder_climb(&ladders[count++], task);
            }
        ladders_time(ladders, count, task);
        write_results(argv[2], task->name, ladders, count);
        for (int digits = 4; digits <= 10 && task->league == GRID; digits += 3)
            print_grid_row(task->name, ladders, count, pow(10, -digits));
        const double ratio =
            task->league == GRID ? NAN : print_row(task->name, ladders, count, 1e-10);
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
