m4_divert(-1)
dimsim and ensemble. Given: ORDER, STAGES, ENDING, RANK_ONE (V) and the tables NODE, LAMBDA,
EXPLICIT (B) and IMPLICIT (B-hat) with the row sums in place of the first column, CARRY (V), and
AT_ZERO, AT_ONE and AT_NEXT, which interpolate from the nodes to 0, to 1 and to each node plus 1.
If it HAS_HISTORY: the tables of that, and whether a change of step GATHERS the external stages at an
ORIGIN, ESTIMATE_SCALE, ESTIMATE_GAIN and the stage NEAR_ZERO.

m4_define(`EACH_STAGE', `FOR(`OTHER', 0, STAGES - 1, `$1')')
m4_define(`SLOPES', `GROUP(`h', EACH_STAGE(`TERM(`EXPLICIT', $1, OTHER, `f'OTHER)'))m4_dnl
EACH_STAGE(`TERM(`IMPLICIT', $1, OTHER, `g'OTHER)')')
m4_define(`CARRIED', `BARE_SUM(EACH_STAGE(`TERM(`CARRY', $1, OTHER, AT(`old', OTHER))'))')
m4_define(`LAST', m4_decr(STAGES))
m4_define(`ENDS_ON_STAGE', m4_ifelse(ENDING, `stage', 1, 0))
BEGIN_KERNEL
/* A record is the solution, the external stages, h f_I at each stage, the stages, and f_E there.IF(HAS_HISTORY, `
 * Under step control, two stages follow once more, each with its slope, for dense output.') */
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
    int solved, is_rescaled;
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
    for (size_t k = first; k < end && group.has_guesses && !step->is_rescaled; k++)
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

IF(HAS_HISTORY, `/* The polynomials P_f and P_g through the slopes of the last step, in units of that step and from
 * its end. After a change by the ratio r, stage k lies at r c_k. */
HISTORY_TABLES

IF(GATHERS, `/* With V = I the external stages would keep their differences for ever, so all are formed anew: from
 * stage ORIGIN, whose error grows most slowly, and the integral from there to 0. */
static void @NAME@_origins(const imex_task *task, size_t length, imex_real *y, const imex_real *before)
{
    static const imex_real place[] = {LITERAL(`PAST_NODE', 0, ORIGIN)};
    const size_t n = SIZE_OF(task), group = @NAME@_stages * n;
    imex_copy(y, before + n + 2 * group + ORIGIN * n, length);
    imex_history_add(&@NAME@_history, before + n + 3 * group, n, length,
        &(imex_history_terms){y, 1, place, 1, -task->h_before, 0, 0});
    imex_history_add(&@NAME@_history, before + n + group, n, length, &(imex_history_terms){y, 1, place, 1, -1, 0, 0});
    for (size_t k = 1; k < @NAME@_stages; k++)
        imex_copy(y + k * n, y, length);
}', `/* Each external stage, less what lies between 0 and its old time. */
static void @NAME@_origins(const imex_task *task, size_t length, imex_real *y, const imex_real *before)
{
    const size_t n = SIZE_OF(task), group = @NAME@_stages * n;
    for (size_t k = 0; k < @NAME@_stages; k++)
        imex_copy(y + k * n, before + (1 + k) * n, length);
    imex_history_add(&@NAME@_history, before + n + 3 * group, n, length,
        &(imex_history_terms){y, @NAME@_stages, @NAME@_nodes, 1, -task->h_before, 0, 0});
    imex_history_add(&@NAME@_history, before + n + group, n, length,
        &(imex_history_terms){y, @NAME@_stages, @NAME@_nodes, 1, -1, @NAME@_lambda[0], 0});
}')

/* An external stage is y(c h) - lambda h f_I(c h): its origin, the integral of P_f + P_g, and
 * -lambda r P_g. The slopes that these polynomials predict go to the guesses and to the estimate. */
static imex_status @NAME@_rescale(imex_worker *worker, void *data, size_t first, size_t end)
{
    const @NAME@_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = SIZE_OF(task), group = @NAME@_stages * n, length = end - first;
    const imex_real r = task->h / task->h_before, *last = @NAME@_nodes + LAST;
    const imex_real *before = task->before + first, *g = before + n + group, *f = g + 2 * group;
    imex_real *y = task->scratch + first, *predicted = task->estimate + first;
    @NAME@_origins(task, length, y, before);
    imex_history_add(&@NAME@_history, f, n, length,
        &(imex_history_terms){y, @NAME@_stages, @NAME@_nodes, r, task->h_before, 0, 0});
    imex_history_add(&@NAME@_history, g, n, length,
        &(imex_history_terms){y, @NAME@_stages, @NAME@_nodes, r, 1, -@NAME@_lambda[0] * r, 0});
    imex_history_add(&@NAME@_history, f, n, length, &(imex_history_terms){predicted, 1, last, r, 0, task->h, 1});
    imex_history_add(&@NAME@_history, g, n, length, &(imex_history_terms){predicted, 1, last, r, 0, r, 0});
    if (imex_has_nonlinear_part(worker))
        imex_history_add(&@NAME@_history, g, n, length,
            &(imex_history_terms){step->g + first, @NAME@_stages, @NAME@_nodes, r, 0, r, 1});
    return IMEX_OK;
}

/* h (P_f + P_g) at the last stage, for a step that stays. */
IF(FUSED, `', `IMEX_DISPATCHED ')SUM_FUNCTION @NAME@_predict(size_t n, size_t first, size_t end, imex_real h,
    imex_real *restrict predicted, const imex_real *restrict f, const imex_real *restrict g)
{KNOWN_SIZE`'IF(STAGES == 1, `
    (void)n;')
    IMEX_INDEPENDENT
    for (size_t i = first; i < end; i++)
        predicted[i] = SUM(GROUP(`h', EACH_STAGE(`TERM(`AT_NEXT', LAST, OTHER, AT(`f', OTHER))'))m4_dnl
EACH_STAGE(`TERM(`AT_NEXT', LAST, OTHER, AT(`g', OTHER))'));
}

/* A stage and h f there, side by side. */
static void @NAME@_keep_slope(const @NAME@_step_data *step, size_t stage, imex_real *knot)
{
    const size_t n = SIZE_OF(step->task), offset = stage * n;
    imex_copy(knot, step->stages + offset, n);
    for (size_t i = 0; i < n; i++)
        knot[n + i] = step->task->h * step->f[offset + i] + step->g[offset + i];
}

/* By how much the slope at the last stage misses its prediction, which is O(h^m4_incr(STAGES)). */
static imex_status @NAME@_update_and_estimate(imex_worker *worker, void *data, size_t first, size_t end)
{
    const @NAME@_step_data *step = data;
    const imex_task *task = step->task;
    const size_t n = SIZE_OF(task), group = @NAME@_stages * n;
    const imex_real *f = step->f + LAST * n, *g = step->g + LAST * n;
    if (!step->is_rescaled)
        @NAME@_predict(n, first, end, task->h, task->estimate, task->before + n + 3 * group, task->before + n + group);
    for (size_t i = first; i < end; i++)
        task->estimate[i] = IF(ESTIMATE_SCALE > 1, `ESTIMATE_SCALE * (')(task->h * f[i] + g[i]) - task->estimate[i]IF(ESTIMATE_SCALE > 1, `)');
    @NAME@_update(worker, data, first, end);IF(ENDS_ON_STAGE, `', `
    /* Equation 20 leaves stiff errors that the filtered estimate does not see; equation 19 has none. */
    const imex_real *stages = step->stages;
    const size_t controlled_end = imex_is_controlled(worker) ? end : first;
    for (size_t i = first; i < controlled_end; i++)
        task->record[i] = BARE_SUM(EACH_STAGE(`TERM(`AT_ONE', 0, OTHER, AT(`stages', OTHER))'));')
    return IMEX_OK;
}

')m4_dnl
/* Finds the incoming external stages: from the start, from the last step, or for a new h. */
static imex_status @NAME@_prepare(imex_worker *worker, @NAME@_step_data *step, const imex_start *start)
{
    const imex_task *task = step->task;
    const size_t group = @NAME@_stages * SIZE_OF(task);
    if (start->phase == IMEX_STARTED) {
        imex_copy(step->stages, start->values, group);
        imex_copy(step->g, start->slopes, group);
        @NAME@_first_external(group, start->values, step->stages, step->g);
        step->old = start->values;
        step->solved = 1;
        return IMEX_OK;
    }IF(HAS_HISTORY, `
    IF(GATHERS, `/* The differences between the external stages grow while h stays, and would swamp the estimate. */
    const int has_drifted = imex_is_controlled(worker) && task->step % IF(STAGES > 8, STAGES, 8) == 0;
    ')if (task->h != task->h_before`'IF(GATHERS, ` || has_drifted')) {
        imex_for_components(worker, @NAME@_rescale, step);
        step->old = task->scratch;
        step->is_rescaled = 1;
    }')
    return imex_prepare_stages(worker, task);
}

static imex_status @NAME@_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = SIZE_OF(task), group = @NAME@_stages * n;
    @NAME@_step_data step = {.task = task, .old = task->before + n, .g = task->record + n + group,
        .stages = task->record + n + 2 * group, .f = task->record + n + 3 * group};
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    if (status || start.phase == IMEX_STARTING)
        return status;
    for (int k = 0; k < @NAME@_stages; k++)
        step.times[k] = imex_stage_time(task, @NAME@_nodes[k]);
    status = @NAME@_prepare(worker, &step, &start);
    if (!status)
        status = imex_for_stages(worker, @NAME@_stages, @NAME@_stage_group, &step);
    if (status)
        return status;
    imex_share_stages(worker, @NAME@_stages, step.f);
    imex_share_stages(worker, @NAME@_stages, step.g);
    IF(ENDS_ON_STAGE, `', `if (imex_needs_knots(worker) || imex_is_controlled(worker))
        ')imex_share_stages(worker, @NAME@_stages, step.stages);IF(HAS_HISTORY, `
    if (imex_needs_knots(worker) && imex_is_controlled(worker)) {
        @NAME@_keep_slope(&step, NEAR_ZERO, task->record + n + 4 * group);
        @NAME@_keep_slope(&step, LAST, task->record + 3 * n + 4 * group);
    }
    if (task->estimate && !step.solved) {
        imex_for_components(worker, @NAME@_update_and_estimate, &step);
        return imex_filter_estimate(worker, LAST, task->estimate);
    }
    if (imex_is_controlled(worker)) { /* this first step has no estimate, so the solution of the start stays */
        imex_copy(task->scratch, task->record, n);
        imex_for_components(worker, @NAME@_update, &step);
        imex_copy(task->record, task->scratch, n);
        return IMEX_OK;
    }')
    return imex_for_components(worker, @NAME@_update, &step);
}

/* The stages have the full order. */
static int @NAME@_knots(const imex_task *task, imex_knot *knots)
{
    for (size_t k = 0; k < @NAME@_stages; k++)
        knots[k] = (imex_knot){@NAME@_nodes[k], task->record + (1 + 2 * @NAME@_stages + k) * task->size, 1, 1, 0};
    return @NAME@_stages;
}
IF(HAS_HISTORY, `
/* Two slopes raise the degree, so that the last term is as small as the estimate. That term
 * is the one of the first knot, and shows a stiff error in the slope there. */
static int @NAME@_controlled_knots(const imex_task *task, imex_knot *knots)
{
    const imex_real *kept = task->record + (1 + 4 * @NAME@_stages) * task->size;
    const int count = @NAME@_knots(task, knots);
    knots[NEAR_ZERO] = (imex_knot){@NAME@_nodes[NEAR_ZERO], kept, 2, 1, 0};
    knots[LAST] = knots[0];
    knots[0] = (imex_knot){@NAME@_nodes[LAST], kept + 2 * task->size, 2, 1, 0};
    return count;
}
')
const imex_method @NAME@ = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "@METHOD@",
    .order = ORDER,
    .tasks = 1,
    .threads = @NAME@_stages,
    .record_vectors = IF(HAS_HISTORY, 5, 1) + 4 * @NAME@_stages,
    .scratch_vectors = @NAME@_stages,
    .unknown_vectors = 1,
    .matrices = @NAME@_stages,
    .shift_count = 1,
    .shifts = @NAME@_shifts,
    .scale_count = 1,
    .scales = @NAME@_lambda,
    .start_node_count = @NAME@_stages,
    .start_nodes = @NAME@_nodes,
    .knots = @NAME@_knots,IF(HAS_HISTORY, `
    .controlled_knots = @NAME@_controlled_knots,
    .has_estimate = 1,
    .estimate_order = @NAME@_stages,
    .estimate_gain = ESTIMATE_GAIN,
    .hold_steps = IF(STAGES > 6, m4_eval(STAGES * 2 / 3), 4),')
    .step = @NAME@_step,FUSION
};
END_KERNEL(`Parallel IMEX general linear method of order ORDER, after Roberts, Sarshar and Sandu,
 * "Parallel implicit-explicit general linear methods", equation 10.')
