m4_divert(-1)
tsrk. Given: ORDER, STAGES, LAG, the tables NODE, SORTED_NODE, DIAGONAL and LAMBDA, and for VALID and
GHOST the tables _U, _A and _B, with theta, v and w in row STAGES of the first; and SORTED_PLACE_j.
If it HAS_HISTORY: the tables of that, PAST_NODE and QUADRATURE.

m4_define(`LAST', m4_decr(STAGES))
m4_define(`EACH_STAGE', `FOR(`OTHER', 0, LAST, `$1')')
STAGE_SUM(VALID or GHOST, row, 1 for GHOST); y[i] is y_(n-1), and older[i] is y_(n-2).
m4_define(`SLOPES', `FOR(`OTHER', 0, $2 - 1, `TERM(`$1_A', $2, OTHER, AT(`now', OTHER))')m4_dnl
EACH_STAGE(`TERM(`$1_B', $2, OTHER, AT(`before', OTHER))')')
m4_define(`STAGE_SUM', `IF(LAG == 2 && $2 == 0 && $3, `older[i] + SUM(SLOPES(`$1', $2))',
    `y[i] + SUM(TERM(`$1_U', 0, $2, `(older[i] - y[i])')SLOPES(`$1', $2))')')
m4_define(`KNOWN_FUNCTION', `IMEX_SUM void @NAME@_$1(size_t n, int stage, imex_real *restrict sum,
    const imex_real *restrict now, const imex_real *restrict before)
{
    const imex_real *y = before + @NAME@_stages * n, *older = now + @NAME@_stages * n;
    (void)older;
    switch (stage) {FOR(`STAGE', 0, LAST, `
    case STAGE:
        IMEX_INDEPENDENT
        for (size_t i = 0; i < n; i++)
            sum[i] = STAGE_SUM(`$2', STAGE, $3);
        break;')
    }
}')
BEGIN_KERNEL
/* A partition has a record for each of the last two steps: K = h f at each stage, then y. */
enum { @NAME@_stages = STAGES };

static const imex_real @NAME@_nodes[] = {EACH_STAGE(`
    LITERAL(`NODE', 0, OTHER),')
};

static const imex_real @NAME@_start_nodes[] = {EACH_STAGE(`
    LITERAL(`SORTED_NODE', 0, OTHER),')
};

static const size_t @NAME@_start_places[] = {EACH_STAGE(`IF(OTHER > 0, `, ')m4_defn(`SORTED_PLACE_'OTHER)')};
static const int @NAME@_is_implicit[] = {EACH_STAGE(`IF(OTHER > 0, `, ')IF_NONZERO(`DIAGONAL', 0, OTHER, 1, 0)')};
static const imex_real @NAME@_lambda[] = {LITERAL(`LAMBDA', 0, 0)};
static const imex_shift @NAME@_shifts[] = {{1, 0}};

/* The ghosts at a stage (equation 3.3a).IF(LAG == 2, ` They need nothing from the stage just before.') */
KNOWN_FUNCTION(`ghosts', `GHOST', 1)

/* Its own values there, but for an implicit term (equation 3.3b). */
KNOWN_FUNCTION(`known', `VALID', 0)

/* Equation 3.3d. The new solution takes the place of the older one. */
IMEX_SUM void @NAME@_update(size_t n, imex_real *restrict older, const imex_real *restrict now,
    const imex_real *restrict before)
{
    const imex_real *y = before + @NAME@_stages * n;
    EACH_COMPONENT
        older[i] = STAGE_SUM(`VALID', STAGES, 0);
}

IF(HAS_HISTORY, `/* The polynomial P through the K of the last step, in units of that step and from its end. */
HISTORY_TABLES

static const imex_real @NAME@_past_nodes[] = {EACH_STAGE(`
    LITERAL(`PAST_NODE', 0, OTHER),')
};

/* With steps r times as long, y_(n-2) would lie at -r, and K_j would be r P(r (c_j - 1)). */
static void @NAME@_rescale(size_t n, imex_real r, imex_real *record, imex_real *older)
{
    imex_real weights[1 + @NAME@_stages][@NAME@_stages] = {{0}};
    imex_history_sum sums[1 + @NAME@_stages] = {{older + @NAME@_stages * n, record + @NAME@_stages * n, NULL, weights[0]}};
    imex_history_weigh(&@NAME@_history, -r, 1, 0, weights[0]);
    for (size_t k = 0; k < @NAME@_stages; k++) {
        imex_history_weigh(&@NAME@_history, r * @NAME@_past_nodes[k], 0, r, weights[1 + k]);
        sums[1 + k] = (imex_history_sum){record + k * n, NULL, NULL, weights[1 + k]};
    }
    imex_history_add(&(imex_history_pass){&@NAME@_history, n, record, NULL, 0, sums, 1 + @NAME@_stages}, 0, n);
}

/* The quadrature of the new K, less IF(ORDER < STAGES, `the step itself', `that of P over this step').
 * The update is no stage, so nothing damps its stiff errors, and they are not filtered. */
IMEX_SUM void @NAME@_estimate(size_t n, imex_real *restrict estimate, const imex_real *restrict now,
    const imex_real *restrict before)
{
    EACH_COMPONENT
        estimate[i] = SUM(EACH_STAGE(`TERM(`QUADRATURE', 0, OTHER, AT(`now', OTHER))')IF(ORDER < STAGES, `
- (AT(`now', STAGES) - AT(`before', STAGES))', `EACH_STAGE(`MINUS_TERM(`QUADRATURE', 1, OTHER, AT(`before', OTHER))')'));
}

')m4_dnl
static imex_status @NAME@_solve(imex_worker *worker, const imex_task *task, imex_real t, size_t offset)
{
    const imex_stages stage = {
        .count = 1,
        .times = &t,
        .known = task->scratch,
        .has_guesses = 1,
        .values = task->scratch + task->size,
        .slopes = task->record + offset,
        .explicit_scale = @NAME@_lambda[0],
    };
    imex_copy(stage.slopes, task->before + offset, task->size);
    return imex_solve_stages(worker, &stage);
}

static imex_status @NAME@_round(imex_worker *worker, const imex_round *round)
{
    const imex_task *task = round->task;
    const size_t n = task->size, offset = (size_t)round->index * n;
    const imex_real t = imex_stage_time(task, @NAME@_nodes[round->index]);
    @NAME@_ghosts(round->ghost_count, round->index, round->ghosts, round->ghost_record, round->ghost_before);
    @NAME@_known(n, round->index, task->scratch, task->record, task->before);
    const imex_status status = @NAME@_is_implicit[round->index] ? @NAME@_solve(worker, task, t, offset)
        : imex_evaluate_slope(worker, t, task->scratch, task->record + offset);
    if (status || round->index + 1 < @NAME@_stages)
        return status;
    @NAME@_update(n, task->record + @NAME@_stages * n, task->record, task->before);IF(HAS_HISTORY, `
    if (task->estimate)
        @NAME@_estimate(n, task->estimate, task->record, task->before);')
    return IMEX_OK;
}

/* The first step comes from the runtime, with the stages from which its K follow (Remark 2.1). */
static imex_status @NAME@_step(imex_worker *worker, const imex_task *task)
{
    const size_t n = task->size;
    imex_start start;
    imex_status status = imex_start_step(worker, task, &start);
    for (size_t k = 0; k < @NAME@_stages && !status && start.phase == IMEX_STARTED; k++) {
        const size_t place = @NAME@_start_places[k] * n;
        imex_real *K = task->record + (1 + k) * n;
        status = imex_evaluate_explicit(worker, imex_stage_time(task, @NAME@_nodes[k]), start.values + place, K);
        for (size_t j = 0; j < n; j++)
            K[j] = task->h * K[j] + start.slopes[place + j];
    }
    imex_copy(task->record + (1 + @NAME@_stages) * n, task->before, n);
    return status;
}

const imex_method @NAME@ = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "@METHOD@",
    .order = ORDER,
    .tasks = 1,
    .record_vectors = 2 + @NAME@_stages,
    .scratch_vectors = 2,
    .unknown_vectors = 1,
    .matrices = 1,
    .shift_count = 1,
    .shifts = @NAME@_shifts,
    .scale_count = 1,
    .scales = @NAME@_lambda,
    .start_node_count = @NAME@_stages,
    .start_nodes = @NAME@_start_nodes,
    .step = @NAME@_step,
    .rounds = @NAME@_stages,
    .lag = LAG,
    .round = @NAME@_round,IF(HAS_HISTORY, `
    .has_estimate = 1,
    .estimate_order = IF(ORDER < STAGES, ORDER, STAGES),
    .hold_steps = 8,
    .rescale = @NAME@_rescale,')
};
END_KERNEL(`Stage-local partitioned two-step Runge-Kutta method of order ORDER, after Tranquilli,
 * Ricketson, Haut and Hittinger, "Stage-local partitioned two-step Runge-Kutta methods".')
