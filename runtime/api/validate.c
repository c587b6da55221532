#include "api/solver.h"

#include "linear/linear.h"

#include <limits.h>

#define METHOD_OF_F_ALONE "radau5"

static const char *problem_fault(const imex_problem *problem)
{
    if (problem->size == 0)
        return "problem.size is 0";
    if (!problem->explicit_rhs && !problem->implicit_rhs && !problem->partitions)
        return "the problem has neither explicit_rhs nor implicit_rhs";
    if (problem->explicit_derivative && !problem->explicit_rhs)
        return "the problem has explicit_derivative but no explicit_rhs";
    if (problem->implicit_derivative && !problem->implicit_rhs)
        return "the problem has implicit_derivative but no implicit_rhs";
    if (problem->jacobian && !problem->implicit_rhs)
        return "the problem has a jacobian but no implicit_rhs";
    if (problem->implicit_is_linear && !problem->implicit_rhs)
        return "the problem has implicit_is_linear but no implicit_rhs";
    if ((problem->explicit_taylor || problem->implicit_taylor) &&
        (!problem->explicit_taylor != !problem->explicit_rhs ||
         !problem->implicit_taylor != !problem->implicit_rhs))
        return "if one part has a taylor callback, each part must have both that and its rhs";
    if (!problem->event_count != !problem->events || (problem->on_event && !problem->events))
        return "events need both problem.event_count and problem.events";
    if (problem->derivative_order < 0)
        return "problem.derivative_order is negative";
    return NULL;
}

static const char *options_fault(const imex_options *options)
{
    if (options->steps < 0)
        return "options.steps is negative; to integrate backward, give t1 < t0";
    if (options->step_size < 0 || !real_is_finite(options->step_size))
        return "options.step_size must be positive and finite, whatever the direction";
    if (options->steps > 0 && options->step_size > 0)
        return "set only one of options.steps and options.step_size";
    if (options->threads < 0)
        return "options.threads is negative";
    if (!(options->newton_tolerance >= 0 && options->newton_tolerance < 1))
        return "options.newton_tolerance must lie between 0 and 1";
    if (options->max_newton_iterations < 0)
        return "options.max_newton_iterations is negative";
    return NULL;
}

static bool is_magnitude(imex_real x) { return x >= 0 && real_is_finite(x); }

static const char *control_fault(const imex_options *options, size_t n)
{
    const bool asks_for_control = options->rtol != 0 || options->atol != 0 || options->atols ||
                                  options->first_step_size != 0 || options->min_step_size != 0 ||
                                  options->max_step_size != 0;
    if (asks_for_control && !imex_wants_control(options))
        return "set either fixed steps, or tolerances and bounds on the step, but not both";
    if (options->rtol != 0 && !(options->rtol >= IMEX_LEAST_RTOL && options->rtol < 1))
        return "rtol must be below 1, and at least four times the rounding unit (9e-16, or 8e-34 "
               "in quad)";
    if (!is_magnitude(options->atol) || (options->atol > 0 && options->atols))
        return "atol must be positive and finite, and not given together with atols";
    for (size_t i = 0; i < n && options->atols; i++)
        if (!is_magnitude(options->atols[i]))
            return "an entry of atols is negative or not finite";
    if (!is_magnitude(options->first_step_size) || !is_magnitude(options->min_step_size) ||
        !is_magnitude(options->max_step_size) || options->max_steps < 0)
        return "first_step_size, min_step_size, max_step_size and max_steps must be positive and "
               "finite, whatever the direction";
    return options->max_step_size > 0 && options->min_step_size > options->max_step_size
               ? "min_step_size is above max_step_size"
               : NULL;
}

static const char *partitions_fault(const imex_method *method, const imex_problem *problem,
                                    const imex_options *options)
{
    if (options->blocks < 0 ||
        (options->blocks > 1 && (!method->rounds || problem->partitions || problem->ranks)))
        return "options.blocks splits an ordinary problem, on one rank, for a partitioned method "
               "such as tsrk3";
    if (!problem->partitions != !problem->partition_count)
        return "partitions need both problem.partitions and problem.partition_count";
    if (!problem->partitions)
        return NULL;
    if (!method->rounds)
        return "a problem of partitions needs a partitioned method, such as tsrk3";
    if (problem->explicit_rhs || problem->implicit_rhs)
        return "a problem of partitions has its right-hand sides in those, and none of its own";
    if (problem->ranks && problem->partition_count > 1)
        return "each rank holds one partition";
    size_t total = 0;
    for (const imex_partition *each = problem->partitions;
         each < problem->partitions + problem->partition_count; each++) {
        if (!each->size || !each->rhs || (each->ghost_count && !each->ghosts))
            return "a partition lacks its size, its rhs or the list of its ghosts";
        total += each->size;
    }
    return total == problem->size ? NULL : "problem.size must be the sum of its partitions' sizes";
}

static const char *ranks_fault(const imex_method *method, const imex_problem *problem,
                               const imex_options *options)
{
    const bool has_sweeps = options->ranks && method->tasks > 1;
    if (options->ranks && !has_sweeps && method->threads < 2)
        return "options.ranks shares stages or sweeps, and this method has none to share; spread "
               "the state with problem.ranks";
    if (options->threads > 1 && (problem->ranks || has_sweeps))
        return "with problem.ranks, or sweeps on ranks, each rank takes one thread";
    if (options->ranks && options->ranks == problem->ranks)
        return "problem.ranks and options.ranks must be different communicators";
    if (has_sweeps && (problem->event_count || problem->ranks))
        return "sweeps on ranks take neither events nor problem.ranks";
    if (options->ranks && problem->size > (size_t)(INT_MAX / method->record_vectors))
        return "problem.size is too large for one message; spread the state with problem.ranks";
    return NULL;
}

static imex_status validate_derivatives(imex_fault *fault, const imex_method *method,
                                        const imex_problem *problem)
{
    const int needed = method->derivative_order;
    const int offered = problem->derivative_order ? problem->derivative_order : 1;
    const char *missing = NULL;
    if (problem->explicit_taylor || problem->implicit_taylor)
        return IMEX_OK;
    if (problem->explicit_rhs && !problem->explicit_derivative)
        missing = "explicit_derivative";
    if (problem->implicit_rhs && !problem->implicit_derivative)
        missing = "implicit_derivative";
    if (needed > 0 && missing)
        return imex_fail(fault, IMEX_UNSUPPORTED,
                         "%.100s needs time derivatives of f up to order %d, but problem.%s is not "
                         "set; set it, or take a method that needs f alone: " METHOD_OF_F_ALONE
                         " or ensemble4",
                         method->name, needed, missing);
    if (needed > offered)
        return imex_fail(fault, IMEX_UNSUPPORTED,
                         "%.100s needs time derivatives of f up to order %d, but "
                         "problem.derivative_order is %d; supply more, or emit hbrk or hbpc with "
                         "derivatives=%d",
                         method->name, needed, offered, offered + 1);
    return IMEX_OK;
}

#define IS_RESERVE_USED(fields)                                                                    \
    (memcmp((fields)->reserved, no_fields, sizeof((fields)->reserved)) != 0)

static bool has_unknown_fields(const imex_problem *problem, const imex_options *options)
{
    static void *const no_fields[16];
    bool found =
        IS_RESERVE_USED(problem) || IS_RESERVE_USED(&problem->matrix) || IS_RESERVE_USED(options);
    for (size_t k = 0; !found && problem->partitions && k < problem->partition_count; k++)
        found = IS_RESERVE_USED(&problem->partitions[k]) ||
                IS_RESERVE_USED(&problem->partitions[k].matrix);
    return found;
}

static imex_status validate_versions(imex_fault *fault, const imex_method *method,
                                     const imex_problem *problem, const imex_options *options)
{
    if (method->version < 1 || method->version > IMEX_KERNEL_VERSION)
        return imex_fail(fault, IMEX_UNSUPPORTED,
                         "the kernel is of version %d and this libimex knows 1 to %d; update it",
                         method->version, IMEX_KERNEL_VERSION);
    if (method->real_bits != IMEX_REAL_BITS)
        return imex_fail(fault, IMEX_UNSUPPORTED,
                         "the kernel's reals have %d bits and this library's %d; a kernel of "
                         "--precision quad goes with libimex_quad, and any other with libimex",
                         method->real_bits, IMEX_REAL_BITS);
    if (has_unknown_fields(problem, options))
        return imex_fail(fault, IMEX_UNSUPPORTED,
                         "the problem or the options have fields that libimex " IMEX_VERSION
                         " does not know; start from a struct of zeros, or update the library");
    return IMEX_OK;
}

static imex_status validate_estimate(imex_fault *fault, const imex_method *method)
{
    if (!method->has_estimate)
        return imex_fail(
            fault, IMEX_UNSUPPORTED,
            "%.100s has no error estimate, and takes only fixed steps: give their number%s",
            method->name,
            method->version < IMEX_KERNEL_VERSION ? ", or emit the kernel again"
                                                  : ", or take another method");
    if (method->why_fixed_steps)
        return imex_fail(fault, IMEX_UNSUPPORTED, "%.100s takes only fixed steps: %.180s",
                         method->name, method->why_fixed_steps);
    return IMEX_OK;
}

imex_status imex_validate(imex_fault *fault, const imex_method *method, const imex_problem *problem,
                          const imex_options *options)
{
    if (!method || !problem)
        return imex_fail(fault, IMEX_BAD_ARGUMENT, "the method or the problem is NULL");
    imex_status status = validate_versions(fault, method, problem, options);
    if (status)
        return status;
    const imex_problem *own = method->fused_with;
    if (own &&
        (own->size != problem->size || own->explicit_rhs != problem->explicit_rhs ||
         own->implicit_rhs != problem->implicit_rhs || own->scratch_size != problem->scratch_size))
        return imex_fail(fault, IMEX_BAD_ARGUMENT,
                         "this kernel is fused with its own model; emit the method without --model "
                         "to solve another problem");
    const char *cause = problem_fault(problem);
    if (!cause)
        cause = options_fault(options);
    if (!cause)
        cause = control_fault(options, problem->size);
    if (!cause)
        cause = partitions_fault(method, problem, options);
    if (!cause)
        cause = ranks_fault(method, problem, options);
    if (cause)
        return imex_fail(fault, IMEX_BAD_ARGUMENT, "%s", cause);
    status = imex_wants_control(options) ? validate_estimate(fault, method) : IMEX_OK;
    if (!status)
        status = imex_linear_validate(fault, problem);
    return status ? status : validate_derivatives(fault, method, problem);
}

imex_status imex_require_same_run(imex_fault *fault, const imex_setup *setup, imex_real t0,
                                  imex_real t1)
{
    const imex_options *options = &setup->options;
    const imex_real facts[] = {t0,
                               t1,
                               (imex_real)options->steps,
                               options->step_size,
                               options->rtol,
                               options->first_step_size,
                               options->min_step_size,
                               options->max_step_size,
                               (imex_real)options->max_steps,
                               options->newton_tolerance,
                               setup->method->order};
    enum { FACTS = sizeof facts / sizeof *facts };
    imex_real bounds[2 * FACTS];
    for (int k = 0; k < FACTS; k++)
        bounds[FACTS + k] = -(bounds[k] = facts[k]);
    imex_ranks_largest(setup->problem.ranks, bounds, 2 * FACTS);
    imex_ranks_largest(options->ranks, bounds, 2 * FACTS);
    for (int k = 0; k < FACTS; k++)
        if (bounds[k] != -bounds[FACTS + k])
            return imex_fail(
                fault, IMEX_BAD_ARGUMENT,
                "the ranks differ in the method, the interval, the steps or the tolerance");
    return IMEX_OK;
}
