m4_divert(-1)
dimsim and ensemble. Given: ORDER, STAGES, ENDING, RANK_ONE (V) and the tables NODE, LAMBDA,
EXPLICIT (B) and IMPLICIT (B-hat, or B-hat - B if B acts on the WHOLE slopes) with the row sums in place
of the first column, CARRY (V), and
AT_ZERO, AT_ONE and AT_NEXT, which interpolate from the nodes to 0, to 1 and to each node plus 1.
If it HAS_HISTORY: the tables of that, and whether a change of step GATHERS the external stages at an
ORIGIN, ESTIMATE_SCALE, ESTIMATE_GAIN and the stage NEAR_ZERO.

m4_define(`EACH_STAGE', `FOR(`OTHER', 0, STAGES - 1, `$1')')
m4_define(`SLOPES', `EACH_STAGE(`TERM(`EXPLICIT', $1, OTHER, `s'[OTHER])')m4_dnl
EACH_STAGE(`TERM(`IMPLICIT', $1, OTHER, `d'[OTHER])')')
m4_define(`CARRIED', `BARE_SUM(EACH_STAGE(`TERM(`CARRY', $1, OTHER, AT(`old', OTHER))'))')
m4_define(`EACH_OF_BLOCK', `IMEX_INDEPENDENT
    for (size_t i = 0; i < m; i++)')
m4_define(`SLOPE_OF', `IF(WHOLE, `s[$1]', `(s[$1] + d[$1])')')
m4_define(`AT_ONE_OF', `BARE_SUM(EACH_STAGE(`TERM(`AT_ONE', 0, OTHER, AT(`$1', OTHER))'))')
m4_define(`LAST', m4_decr(STAGES))
m4_define(`ENDS_ON_STAGE', m4_ifelse(ENDING, `stage', 1, 0))
BEGIN_KERNEL
/* A record is the solution, the external stages, h f_I at each stage, the stages, and f_E there.IF(HAS_HISTORY, `
 * Then come the slope that they predict for the last stage of the next step and, under step control, two
 * stages once more, each with its slope, for dense output.') */
enum { @NAME@_stages = STAGES, @NAME@_line = 8 /* reals in a cache line */ };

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
    int solved, is_rescaled, ends_on_stage;IF(HAS_HISTORY, `
    imex_history_pass rescaling;')
} @NAME@_step_data;

/* The update and the ending for m components. The large weights act on differences from the first
 * stage, so their rounding is not multiplied by the whole slope. */
IMEX_FUSED void @NAME@_combine(const @NAME@_step_data *step, size_t n, imex_real h, imex_real *record,
    size_t first, size_t m)
{
    const imex_real *f = step->f + first, *g = step->g + first, *old = step->old + first;
    const imex_real *stages = step->stages + first;
    imex_real *solution = record + first, *next = solution + n;IF(FUSED, `', `
    if (m == @NAME@_line) {EACH_STAGE(`
        IMEX_FORESEE(f + OTHER * n); IMEX_FORESEE(g + OTHER * n); IMEX_FORESEE(old + OTHER * n); IMEX_FORESEE(next + OTHER * n);')
        IMEX_FORESEE(solution);IF(HAS_HISTORY, ` IMEX_FORESEE(next + m4_eval(4 * STAGES) * n);')
    }')
    EACH_OF_BLOCK {
        imex_real s[@NAME@_stages], d[@NAME@_stages]; /* of h f`'IF(WHOLE, ` + g'), and of g */
        d[0] = g[i];
        s[0] = h * f[i]IF(WHOLE, ` + g[i]');FOR(`OTHER', 1, STAGES - 1, `
        d[OTHER] = AT(`g', OTHER) - d[0];
        s[OTHER] = h * (AT(`f', OTHER) - f[i])IF(WHOLE, ` + d[OTHER]');')IF(RANK_ONE, `
        /* V has equal rows that add up to 1; in differences they do so after rounding too. */
        const imex_real common = old[i] + SUM(FOR(`OTHER', 1, STAGES - 1, `TERM(`CARRY', 0, OTHER, (AT(`old', OTHER) - old[i]))'));')FOR(`STAGE', 0, STAGES - 1, `
        AT(`next', STAGE) = IF(RANK_ONE, `common', `CARRIED(STAGE)') + SUM(SLOPES(STAGE));')IF(HAS_HISTORY, `
        /* The prediction. */
        AT(`next', 4 * STAGES) = SLOPE_OF(0) + SUM(FOR(`OTHER', 1, STAGES - 1, `TERM(`AT_NEXT', LAST, OTHER, SLOPE_OF(OTHER))'));')
    }
    if (step->ends_on_stage) {
        IMEX_INDEPENDENT
        for (size_t i = 0; i < m; i++) /* equation 19 */
            solution[i] = AT_ONE_OF(`stages');
        return;
    }
    EACH_OF_BLOCK /* equation 20 */
        solution[i] = BARE_SUM(EACH_STAGE(`TERM(`AT_ZERO', 0, OTHER, AT(`next', OTHER))')) + @NAME@_lambda[0] * AT_ONE_OF(`g');
}

IF(FUSED, `', `IMEX_DISPATCHED ')SUM_FUNCTION @NAME@_combine_range(@NAME@_step_data step, size_t first, size_t end)
{
    const imex_task task = *step.task;IF(FUSED, `
    (void)first, (void)end;
    @NAME@_combine(&step, @NAME@_size, task.h, task.record, 0, @NAME@_size);', `
    for (; first + @NAME@_line <= end; first += @NAME@_line)
        @NAME@_combine(&step, task.size, task.h, task.record, first, @NAME@_line);
    for (; first < end; first++)
        @NAME@_combine(&step, task.size, task.h, task.record, first, 1);')
}

static imex_status @NAME@_update(imex_worker *worker, void *data, size_t first, size_t end)
{
    (void)worker;
    @NAME@_combine_range(*(const @NAME@_step_data *)data, first, end);
    return IMEX_OK;
}

/* Extrapolates the slopes of the previous step, as a guess for an iteration. */
IF(FUSED, `', `IMEX_DISPATCHED ')SUM_FUNCTION @NAME@_guess(size_t n, size_t stage, imex_real *restrict guess,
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
        .has_guesses = !step->solved && imex_wants_guesses(worker),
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

static imex_status @NAME@_rescale_range(imex_worker *worker, void *data, size_t first, size_t end)
{
    (void)worker;
    imex_history_add(&((const @NAME@_step_data *)data)->rescaling, first, end);
    return IMEX_OK;
}

/* An external stage is y(c h) - lambda h f_I(c h): the integral of P_f + P_g from where y is known, and
 * -lambda r P_g. IF(GATHERS, `With V = I the external stages would keep their differences for ever, so all
 * are formed anew from stage ORIGIN, whose error grows most slowly.', `Each moves on from its old time.') */
static imex_history_sum @NAME@_move(const imex_task *task, size_t k, imex_real *of_whole, imex_real *of_part)
{
    const size_t n = SIZE_OF(task);
    const imex_real r = task->h / task->h_before, c = @NAME@_nodes[k], lambda = @NAME@_lambda[0];
    imex_history_weigh(&@NAME@_history, r * c, 1, 0, of_whole);
    imex_history_weigh(&@NAME@_history, r * c, 0, -lambda * r, of_part);IF(GATHERS, `
    imex_history_weigh(&@NAME@_history, LITERAL(`PAST_NODE', 0, ORIGIN), -1, 0, of_whole);
    const imex_real *from = task->before + (1 + 2 * @NAME@_stages + ORIGIN) * n;', `
    imex_history_weigh(&@NAME@_history, c, -1, 0, of_whole);
    imex_history_weigh(&@NAME@_history, c, 0, lambda, of_part);
    const imex_real *from = task->before + (1 + k) * n;')
    return (imex_history_sum){task->scratch + k * n, from, of_whole, of_part};
}

/* The slopes that the polynomials predict go to the estimate and to the guesses. */
static void @NAME@_rescale(imex_worker *worker, @NAME@_step_data *step)
{
    const imex_task *task = step->task;
    const size_t n = SIZE_OF(task), group = @NAME@_stages * n;
    const imex_real r = task->h / task->h_before, *g = task->before + n + group;
    imex_real weights[3][@NAME@_stages][@NAME@_stages] = {{{0}}};
    imex_history_sum sums[1 + 2 * @NAME@_stages] = {{task->estimate, NULL, weights[2][LAST], NULL}};
    for (size_t k = 0; k < @NAME@_stages; k++) {
        imex_history_weigh(&@NAME@_history, r * @NAME@_nodes[k], 0, r, weights[2][k]);
        sums[1 + k] = @NAME@_move(task, k, weights[0][k], weights[1][k]);
        sums[1 + @NAME@_stages + k] = (imex_history_sum){step->g + k * n, NULL, NULL, weights[2][k]};
    }
    step->rescaling = (imex_history_pass){&@NAME@_history, n, g, g + 2 * group, task->h_before, sums,
        1 + (imex_wants_guesses(worker) ? 2 : 1) * @NAME@_stages};
    imex_for_components(worker, @NAME@_rescale_range, step);
    step->rescaling.sums = NULL;
    step->old = task->scratch;
    step->is_rescaled = 1;
}

/* A stage and h f there, side by side. */
SUM_FUNCTION @NAME@_keep_slope(const @NAME@_step_data *step, size_t stage, imex_real *restrict knot)
{
    const size_t n = SIZE_OF(step->task);
    const imex_real h = step->task->h, *f = step->f + stage * n, *g = step->g + stage * n;
    imex_copy(knot, step->stages + stage * n, n);
    EACH_COMPONENT
        knot[n + i] = h * f[i] + g[i];
}

/* By how much the slope at the last stage misses its prediction, which is O(h^m4_incr(STAGES)). */
IF(FUSED, `', `IMEX_DISPATCHED ')SUM_FUNCTION @NAME@_miss(size_t n, imex_real h, imex_real *miss,
    const imex_real *predicted, const imex_real *restrict f, const imex_real *restrict g)
{KNOWN_SIZE`'
    EACH_COMPONENT
        miss[i] = IF(ESTIMATE_SCALE > 1, `ESTIMATE_SCALE * (')(h * f[i] + g[i]) - predicted[i]IF(ESTIMATE_SCALE > 1, `)');
}

static imex_status @NAME@_estimate(imex_worker *worker, void *data, size_t first, size_t n)
{
    const @NAME@_step_data *step = data;
    const imex_task *task = step->task;
    const imex_real *predicted = step->is_rescaled ? task->estimate : task->before + (1 + 4 * @NAME@_stages) * n;
    (void)first;
    @NAME@_miss(n, task->h, task->estimate, predicted, step->f + LAST * n, step->g + LAST * n);
    return imex_filter_estimate(worker, LAST, task->estimate);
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
    }
    const imex_status status = imex_prepare_stages(worker, task);IF(HAS_HISTORY, `
    IF(GATHERS, `/* The differences between the external stages grow while h stays, and would swamp the estimate. */
    const int has_drifted = imex_is_controlled(worker) && task->step % IF(STAGES > 8, STAGES, 8) == 0;
    ')if (!status && IF(GATHERS, `(task->h != task->h_before || has_drifted)', `task->h != task->h_before'))
        @NAME@_rescale(worker, step);')
    return status;
}

static imex_status @NAME@_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = SIZE_OF(task), group = @NAME@_stages * n;
    @NAME@_step_data step = {.task = task, .old = task->before + n, .g = task->record + n + group,
        .stages = task->record + n + 2 * group, .f = task->record + n + 3 * group};IF(ENDS_ON_STAGE, `', `
    /* Equation 20 leaves stiff errors that the filtered estimate does not see; equation 19 has none. */')
    step.ends_on_stage = IF(ENDS_ON_STAGE, 1, `imex_is_controlled(worker)');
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
    if (step.ends_on_stage || imex_needs_knots(worker))
        imex_share_stages(worker, @NAME@_stages, step.stages);IF(HAS_HISTORY, `
    if (imex_needs_knots(worker) && imex_is_controlled(worker)) {
        @NAME@_keep_slope(&step, NEAR_ZERO, task->record + 2 * n + 4 * group);
        @NAME@_keep_slope(&step, LAST, task->record + 4 * n + 4 * group);
    }
    if (task->estimate && !step.solved)
        return imex_for_components_beside(worker, @NAME@_update, @NAME@_estimate, &step);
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
    const imex_real *kept = task->record + (2 + 4 * @NAME@_stages) * task->size;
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
    .record_vectors = IF(HAS_HISTORY, 6, 1) + 4 * @NAME@_stages,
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
