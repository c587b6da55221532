m4_divert(-1)
dimsim and ensemble. Given: ORDER, STAGES, ENDING, RANK_ONE (V) and the tables NODE, LAMBDA,
EXPLICIT (B) and IMPLICIT (B-hat) with the row sums in place of the first column, CARRY (V), and
AT_ZERO, AT_ONE and AT_NEXT, which interpolate from the nodes to 0, to 1 and to each node plus 1.

m4_define(`EACH_STAGE', `FOR(`OTHER', 0, STAGES - 1, `$1')')
m4_define(`SLOPES', `GROUP(`h', EACH_STAGE(`TERM(`EXPLICIT', $1, OTHER, `f'OTHER)'))m4_dnl
EACH_STAGE(`TERM(`IMPLICIT', $1, OTHER, `g'OTHER)')')
m4_define(`CARRIED', `BARE_SUM(EACH_STAGE(`TERM(`CARRY', $1, OTHER, AT(`old', OTHER))'))')
m4_define(`ENDS_ON_STAGE', m4_ifelse(ENDING, `stage', 1, 0))
BEGIN_KERNEL
/* A record is the solution, the external stages, h f_I at each stage, and the stages. */
enum { @NAME@_stages = STAGES };

static const imex_real @NAME@_nodes[] = {EACH_STAGE(`
    LITERAL(`NODE', 0, OTHER),')
};

static const imex_real @NAME@_lambda[] = {LITERAL(`LAMBDA', 0, 0)};
static const imex_shift @NAME@_shifts[] = {{1, 0}};

typedef struct @NAME@_step_data {
    const imex_task *task;
    const imex_real *old; /* the incoming external stages */
    imex_real *stages, *f, *g; /* Y, f_E(Y) and h f_I(Y) */
    imex_real times[@NAME@_stages];
    int solved;
} @NAME@_step_data;

/* The update and the ending in one pass, over components first .. end - 1. The large weights act
 * on differences from the first stage, so their rounding is not multiplied by the whole slope. */
IF(FUSED, `', `IMEX_DISPATCHED ')SUM_FUNCTION @NAME@_combine(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict solution, imex_real *restrict next, const imex_real *restrict old,IF(ENDS_ON_STAGE, `
    const imex_real *restrict stages,')
    const imex_real *restrict f, const imex_real *restrict g)
{KNOWN_SIZE`'IF(STAGES == 1, `
    (void)n;')
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++) {
        const imex_real f0 = f[i], g0 = g[i];FOR(`OTHER', 1, STAGES - 1, `
        const imex_real `f'OTHER = AT(`f', OTHER) - f0, `g'OTHER = AT(`g', OTHER) - g0;')IF(RANK_ONE, `
        /* V has equal rows that add up to 1; in differences they do so after rounding too. */
        const imex_real common = old[i] + SUM(FOR(`OTHER', 1, STAGES - 1,
            `TERM(`CARRY', 0, OTHER, (AT(`old', OTHER) - old[i]))'));')FOR(`STAGE', 0, STAGES - 1, `
        const imex_real `y'STAGE = IF(RANK_ONE, `common', `CARRIED(STAGE)') + SUM(SLOPES(STAGE));')EACH_STAGE(`
        AT(`next', OTHER) = `y'OTHER;')
        solution[i] = IF(ENDS_ON_STAGE, `BARE_SUM(EACH_STAGE(`TERM(`AT_ONE', 0, OTHER, AT(`stages', OTHER))')); /* equation 19 */',
            `BARE_SUM(EACH_STAGE(`TERM(`AT_ZERO', 0, OTHER, `y'OTHER)')) + @NAME@_lambda[0] * BARE_SUM(EACH_STAGE(`TERM(`AT_ONE', 0, OTHER, AT(`g', OTHER))')); /* equation 20 */')
    }
}

static imex_status @NAME@_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    const @NAME@_step_data *step = data;
    const imex_task *task = step->task;
    (void)worker;
    @NAME@_combine(SIZE_OF(task), first, end, task->h, task->record, task->record + SIZE_OF(task),
        step->old, IF(ENDS_ON_STAGE, `step->stages, ')step->f, step->g);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for Newton. */
SUM_FUNCTION @NAME@_guess(size_t n, size_t stage, imex_real *restrict guess,
    const imex_real *restrict g)
{KNOWN_SIZE`'
    switch (stage) {FOR(`STAGE', 0, STAGES - 1, `
    case STAGE:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            guess[i] = BARE_SUM(EACH_STAGE(`TERM(`AT_NEXT', STAGE, OTHER, AT(`g', OTHER))'));
        break;')
    }
}

/* Stages first .. end - 1: Y = y + lambda h f_I(Y). */
static imex_status @NAME@_stage_group(imex_worker *worker, void *data, size_t first, size_t end)
{
    const @NAME@_step_data *step = data;
    const size_t n = SIZE_OF(step->task), offset = first * n;
    const imex_stages group = {
        .count = (int)(end - first),
        .matrix = (int)first,
        .times = step->times + first,
        .known = step->old + offset,
        .has_guesses = !step->solved && imex_has_nonlinear_part(worker),
        .values = step->stages + offset,
        .slopes = step->g + offset,
    };
    for (size_t k = first; k < end && group.has_guesses; k++)
        @NAME@_guess(n, k, step->g + k * n, step->task->before + (1 + @NAME@_stages) * n);
    imex_status status = step->solved ? IMEX_OK : imex_solve_stages(worker, &group);
    for (size_t k = first; k < end && !status; k++)
        status = imex_evaluate_explicit(worker, step->times[k], step->stages + k * n, step->f + k * n);
    return status;
}

/* The first stages are given; these are the external stages that they solve for (equation 17). */
IMEX_SUM void @NAME@_first_external(size_t n, imex_real *restrict y, const imex_real *restrict stages,
    const imex_real *restrict g)
{
    EACH_COMPONENT
        y[i] = stages[i] - @NAME@_lambda[0] * g[i];
}

static imex_status @NAME@_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = SIZE_OF(task), group = @NAME@_stages * n;
    @NAME@_step_data step = {.task = task, .old = task->before + n, .f = task->scratch,
        .stages = task->record + n + 2 * group, .g = task->record + n + group};
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    if (start.phase == IMEX_STARTED) {
        imex_copy(step.stages, start.values, group);
        imex_copy(step.g, start.slopes, group);
        @NAME@_first_external(group, start.values, step.stages, step.g);
        step.old = start.values;
        step.solved = 1;
    }
    for (int k = 0; k < @NAME@_stages; k++)
        step.times[k] = imex_stage_time(task, @NAME@_nodes[k]);
    status = imex_for_stages(worker, @NAME@_stages, @NAME@_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, @NAME@_stages, step.f);
    imex_share_stages(worker, @NAME@_stages, step.g);
    IF(ENDS_ON_STAGE, `', `if (imex_needs_knots(worker))
        ')imex_share_stages(worker, @NAME@_stages, step.stages);
    return imex_for_components(worker, @NAME@_update, &step);
}

/* The stages have the full order. */
static int @NAME@_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < @NAME@_stages; k++)
        knots[k] = (imex_knot){@NAME@_nodes[k], task->record + (1 + 2 * @NAME@_stages + k) * task->size, 1, 1, 0};
    return @NAME@_stages;
}

const imex_method @NAME@ = {
    .version = 1,
    .real_bits = IMEX_REAL_BITS,
    .name = "@METHOD@",
    .order = ORDER,
    .tasks = 1,
    .threads = @NAME@_stages,
    .record_vectors = 1 + 3 * @NAME@_stages,
    .scratch_vectors = @NAME@_stages,
    .unknown_vectors = 1,
    .matrices = @NAME@_stages,
    .shift_count = 1,
    .shifts = @NAME@_shifts,
    .scale_count = 1,
    .scales = @NAME@_lambda,
    .start_node_count = @NAME@_stages,
    .start_nodes = @NAME@_nodes,
    .knots = @NAME@_knots,
    .step = @NAME@_step,FUSION
};
END_KERNEL(`Parallel IMEX general linear method of order ORDER, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.')
