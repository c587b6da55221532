#include "cli/commands.h"

#include "run/integration.h"
#include "run/sweep.h"
#include "support/words.h"

#include <math.h>
#include <stdlib.h>

#define DEFAULT_METHOD "obreshkov7"

enum { MOST_THREADS = 4096, MOST_SAMPLES = 100000000 };
#define MOST_STEPS 1000000000000L

/* A decimal, or a fraction of two. */
static bool read_real(double *value, const arguments *given, const char *name, failure *why)
{
    const char *word = arguments_value(given, name, "0");
    fmpq_t exact;
    fmpq_init(exact);
    const bool is_number = rational_read(exact, word);
    *value = rational_round(exact);
    fmpq_clear(exact);
    return (is_number && isfinite(*value)) ||
           fail_input(why, "%s takes a number such as 0.5 or 1e-3, not '%.40s'", name, word);
}

static bool read_tolerance(double *value, const arguments *given, const char *name, failure *why)
{
    return read_real(value, given, name, why) &&
           (*value > 0 || !arguments_value(given, name, NULL) ||
            fail_input(why, "%s must be positive", name));
}

static bool read_count(long *count, const arguments *given, const char *name, long most,
                       failure *why)
{
    const char *word = arguments_value(given, name, NULL);
    return !word || words_read_count(count, word, 1, most, name, why);
}

static bool read_request(run_request *wanted, const arguments *given, failure *why)
{
    long threads = 1, blocks = 0;
    *wanted = (run_request){.samples = 1,
                            .plot = arguments_value(given, "--plot", NULL),
                            .shows_statistics = arguments_value(given, "--stats", NULL) != NULL};
    if (!arguments_value(given, "--to", NULL))
        return fail_input(why, "run needs the final time, as in --to 10");
    if (!check_precision(given, why) || !read_real(&wanted->t0, given, "--from", why) ||
        !read_real(&wanted->t1, given, "--to", why) ||
        !read_count(&wanted->options.steps, given, "--steps", MOST_STEPS, why) ||
        !read_count(&wanted->samples, given, "--samples", MOST_SAMPLES, why) ||
        !read_count(&threads, given, "--threads", MOST_THREADS, why) ||
        !read_count(&blocks, given, "--blocks", MOST_THREADS, why))
        return false;
    if (arguments_value(given, "--sweep", NULL) && (wanted->plot || wanted->samples > 1))
        return fail_input(why, "a sweep gives only final states; leave out --samples and --plot");
    wanted->options.threads = (int)threads;
    wanted->options.blocks = (int)blocks;
    if (wanted->options.steps &&
        (arguments_value(given, "--rtol", NULL) || arguments_value(given, "--atol", NULL)))
        return fail_input(why, "give either --steps, or --rtol and --atol");
    return read_tolerance(&wanted->options.rtol, given, "--rtol", why) &&
           read_tolerance(&wanted->options.atol, given, "--atol", why) &&
           read_tolerance(&wanted->options.max_step, given, "--longest-step", why) &&
           read_count(&wanted->options.max_steps, given, "--max-steps", MOST_STEPS, why);
}

static bool run(text *output, const arguments *given, failure *why)
{
    (void)output; /* rows are printed as they come */
    const char *method_name = arguments_value(given, "--method", DEFAULT_METHOD);
    run_request wanted;
    model equations = {0};
    const char *sweep_path = arguments_value(given, "--sweep", NULL);
    parameter_sets sets = {0};
    compiled code = {0};
    bool ok = read_request(&wanted, given, why) &&
              read_model(&equations, given->operand, given, why) &&
              (!sweep_path || parameter_sets_read(&sets, sweep_path, &equations, why)) &&
              compiled_load(&code, &equations, method_name, sweep_path != NULL, why);
    print_warnings(method_name, &code.warnings);
    ok = ok && (sweep_path ? sweep(&equations, &code, &wanted, &sets, why)
                           : integrate(&equations, &code, &wanted, why));
    parameter_sets_clear(&sets);
    compiled_clear(&code);
    model_clear(&equations);
    return ok;
}

static const flag flags[] = {
    {"--to", "T1", "the final time", false},
    {"--from", "T0", "the first time; default: 0", false},
    {"--method", "METHOD|FILE", "default: " DEFAULT_METHOD, false},
    {"--rtol", "R", "the relative tolerance; default: 1e-8", false},
    {"--atol", "A", "the absolute tolerance; default: 1e-4 R", false},
    {"--longest-step", "H", "so that no short pulse or event is missed", false},
    {"--max-steps", "N", "give up after so many; default: 1000000", false},
    {"--steps", "N", "equal steps, instead of a tolerance", false},
    {"--set", "PARAM=VALUE", "may be repeated", true},
    {"--sweep", "FILE.csv", "run for each row of parameters", false},
    {"--samples", "K", "print K equal intervals; default: 1", false},
    {"--threads", "N", "default: 1", false},
    {"--blocks", "N", "the partitions of tsrk; default: one a thread", false},
    {"--precision", "double", "the type of the reals", false},
    {"--plot", "FILE.svg", "also draw the solution", false},
    {"--stats", NULL, "print counts and seconds on standard error", false},
    {0},
};

const command run_command = {
    .name = "run",
    .operand = "MODEL",
    .example = "model.ode --to 10",
    .help = "Compile a model file, integrate it and print CSV.",
    .flags = flags,
    .run = run,
};
