m4_divert(-1)
hbpc and hermite. Given: ORDER, DERIVATIVES, STAGES, END_STAGE, LEFT, SWEEPS, VARIANT, SHIFTS,
ESTIMATE_ORDER, SWEEP_FACTOR
and the tables NODE, WEIGHT1, WEIGHT2, ..., EMBEDDED1, ...,
FORWARD (1/d!) and SHIFT.
The stabiliser gives the tables BACKWARD (-s_d), CORRECTOR (-s_d theta^d), AT_START and THETA, and says
whether it is the TAYLOR_SUM of the papers, whether it is SCALED by a theta other than 1, and whether it
leaves stiff errors UNDAMPED.

If 1 is not a node, the end of the step is one more stage, which no quadrature reads.
m4_define(`POINTS', IF(END_STAGE > STAGES, END_STAGE, STAGES))
m4_define(`JET', m4_eval(1 + 3 * DERIVATIVES))
m4_define(`EXPLICIT', `AT(`$1', DERIVATIVES + $2)')
m4_define(`IMPLICIT', `AT(`$1', 2 * DERIVATIVES + $2)')

m4_define(`IS_VARIANT', `m4_ifelse(VARIANT, `$1', 1, 0)')
m4_define(`SERIAL', m4_eval(IS_VARIANT(`serial') || SWEEPS == 0))
m4_define(`OWN_MATRIX', m4_eval(!SERIAL || (SCALED && SWEEPS > 0)))
m4_define(`SERIAL_MATRIX', IF(OWN_MATRIX, POINTS, m4_decr(END_STAGE)))
m4_define(`STABILISER', `IF(TAYLOR_SUM, `backward Taylor sum', `stabilising sum')')
Jacobi sweeps in a pipeline need the previous sweep's starting value too.
m4_define(`KEEPS_START', m4_eval(LEFT > 0 && !SERIAL && !IS_VARIANT(`star')))
BEGIN_KERNEL
/* A jet is a value, its derivatives, those of f_E and those of f_I; see imex_differentiate.
 * A record is one sweep: a jet for each stage, beginning with the one at the end of the step.
 * Stage 0 is the start of the step. */
enum {
    @NAME@_stages = POINTS,
    @NAME@_jet = JET,
    @NAME@_record = m4_eval(POINTS + KEEPS_START) * @NAME@_jet
};

static const size_t @NAME@_places[] = {POINTS`'FOR(`STAGE', 1, POINTS, `, m4_eval((STAGE - END_STAGE + POINTS) % POINTS)')};

static const imex_real @NAME@_nodes[] = {FOR(`STAGE', 1, POINTS, `
    LITERAL(`NODE', 0, STAGE),')IF(OWN_MATRIX, `
    LITERAL(`THETA', 0, 0), /* the scale of the matrices of the correctors */')
};

/* The STABILISER makes the Newton matrix a polynomial in H J, with these factors. */
SHIFT_TABLE

static size_t @NAME@_offset(const imex_task *task, int stage)
{IF(FUSED, `
    (void)task;')
    return @NAME@_places[stage] * @NAME@_jet * SIZE_OF(task);
}

/* The known side of the predictor: a forward Taylor sum of f_E`'IF(!TAYLOR_SUM, `, and the terms in f_I that
 * give it its order'). */
SUM_FUNCTION @NAME@_forward_sum(size_t n, imex_real H, imex_real *restrict known,
    const imex_real *restrict start)
{KNOWN_SIZE`'POWERS(`H', DERIVATIVES)
    EACH_COMPONENT
        known[i] = start[i] + SUM(FOR(`D', 1, DERIVATIVES, `GROUP(POWER(`H', D),
            TERM(`FORWARD', 0, D, EXPLICIT(`start', D))TERM(`AT_START', 0, D, IMPLICIT(`start', D)))'));
}

/* The residual of a stage: x, less the known side, less a STABILISER of f_I. */
SUM_FUNCTION @NAME@_backward_sum(size_t n, imex_real H, imex_real *restrict r,
    const imex_real *restrict x, const imex_real *restrict known)
{KNOWN_SIZE`'POWERS(`H', DERIVATIVES)
    EACH_COMPONENT
        r[i] = (x[i] - known[i]) + SUM(FOR(`D', 1, DERIVATIVES, `GROUP(POWER(`H', D),
            TERM(`BACKWARD', 0, D, IMPLICIT(`x', D)))'));
}
IF(SWEEPS > 0, `FOR(`STAGE', 1, POINTS, `
/* The known side of the corrector for stage STAGE: the quadrature over the jets w, less the
 * STABILISER at the previous sweep. */
SUM_FUNCTION @NAME@_quadrature_`'STAGE`'(size_t n, imex_real h, imex_real *restrict known,
    const imex_real *restrict start, const imex_real *const *restrict w)
{KNOWN_SIZE`'POWERS(`h', DERIVATIVES)
    EACH_COMPONENT
        known[i] = start[i] + SUM(FOR(`D', 1, DERIVATIVES, `GROUP(POWER(`h', D),
            FOR(`OTHER', 0, STAGES, `TERM(`WEIGHT'D, STAGE, OTHER, AT(w[OTHER], D))')m4_dnl
TERM(`CORRECTOR', 0, D, IMPLICIT(w[STAGE], D)))'));
}
')
static void (*const @NAME@_quadratures[])(size_t, imex_real, imex_real *, const imex_real *,
    const imex_real *const *) = {FOR(`STAGE', 1, POINTS, `
    @NAME@_quadrature_`'STAGE,')
};
')
typedef struct @NAME@_equation {
    const imex_task *task; /* its scratch is the known side, then a jet for trials */
    imex_real t, H;
    const imex_real *guess; /* the jet of the first iterate, if it is at hand */
} @NAME@_equation;

static imex_status @NAME@_residual(imex_worker *worker, void *data, const imex_real *x, imex_real *r)
{
    @NAME@_equation *stage = data;
    const size_t n = SIZE_OF(stage->task);
    imex_real *known = stage->task->scratch, *trial = known + n;
    const imex_real *jet = stage->guess ? stage->guess : trial;
    imex_status status = IMEX_OK;
    if (!stage->guess) {
        imex_copy(trial, x, n);
        status = DIFFERENTIATE(worker, DERIVATIVES, stage->t, trial);
    }
    stage->guess = NULL;
    if (!status)
        @NAME@_backward_sum(n, stage->H, r, jet, known);
    return status;
}

/* Solves for a stage, from a guess, and completes its jet. */
static imex_status @NAME@_solve(imex_worker *worker, @NAME@_equation *stage, int matrix,
    const imex_real *guess, imex_real *jet)
{
    const imex_equation equation = {
        .vectors = 1, .matrix = matrix, .t = stage->t, .residual = @NAME@_residual, .data = stage};
    const int implicit = imex_has_implicit_part(worker);
    imex_copy(jet, implicit ? guess : stage->task->scratch, SIZE_OF(stage->task));
    const imex_status status = implicit ? imex_newton(worker, &equation, jet) : IMEX_OK;
    return status ? status : DIFFERENTIATE(worker, DERIVATIVES, stage->t, jet);
}

static imex_status @NAME@_predict(imex_worker *worker, const imex_task *task, imex_real *record,
    const imex_real *start)
{
    imex_status status = IMEX_OK;
    const imex_real *guess = start;
    for (int l = 1; l <= @NAME@_stages && !status; l++) {
        const imex_real c = @NAME@_nodes[l - 1];
        @NAME@_equation stage = {task, imex_stage_time(task, c), c * task->h, NULL};
        imex_real *jet = record + @NAME@_offset(task, l);
        @NAME@_forward_sum(SIZE_OF(task), stage.H, task->scratch, start);
        status = @NAME@_solve(worker, &stage, l - 1, guess, jet);
        guess = jet;
    }
    return status;
}
IF(SWEEPS > 0, `
static imex_status @NAME@_correct(imex_worker *worker, const imex_task *task, int matrix,
    imex_real *record, const imex_real *previous, const imex_real *start)
{
    const imex_real *w[1 + @NAME@_stages] = {IF(KEEPS_START, `previous + @NAME@_offset(task, 0)', `start')};
    for (int l = 1; l <= @NAME@_stages; l++)
        w[l] = previous + @NAME@_offset(task, l);

    imex_status status = IMEX_OK;
    for (int l = 1; l <= @NAME@_stages && !status; l++) {
        @NAME@_equation stage = {task, imex_stage_time(task, @NAME@_nodes[l - 1]), IF(SCALED, `@NAME@_nodes[@NAME@_stages] * ')task->h, w[l]};
        imex_real *jet = record + @NAME@_offset(task, l);
        @NAME@_quadratures[l - 1](SIZE_OF(task), task->h, task->scratch, start, w);
        status = @NAME@_solve(worker, &stage, matrix, w[l], jet);IF(IS_VARIANT(`star'), `
        w[l] = jet; /* Gauss-Seidel: later stages use it at once */')
    }
    return status;
}
')
static imex_status @NAME@_start(imex_worker *worker, const imex_task *task)
{
    return DIFFERENTIATE(worker, DERIVATIVES, task->t, task->record);
}

m4_define(`MISS', `(w[0][i] - w[END_STAGE][i]) + SUM(FOR(`D', 1, DERIVATIVES, `GROUP(POWER(`h', D),
    FOR(`OTHER', 0, STAGES, `TERM(`$1'D, $2, OTHER, AT(w[OTHER], D))'))'))')m4_dnl
/* By how much the step misses its quadrature, and the embedded one. */
SUM_FUNCTION @NAME@_misses(size_t n, imex_real h, imex_real *restrict of_rule,
    imex_real *restrict of_embedded, const imex_real *const *restrict w)
{KNOWN_SIZE`'POWERS(`h', DERIVATIVES)
    EACH_COMPONENT {
        of_rule[i] = MISS(`WEIGHT', END_STAGE);
        of_embedded[i] = MISS(`EMBEDDED', 0);
    }
}

/* The first miss, solved for, is what another sweep would change; a stiff component is some
 * SWEEP_FACTOR such changes from the limit. The second measures the rule itself. */
static imex_status @NAME@_estimate(imex_worker *worker, const imex_task *task, int matrix)
{
    const imex_real *w[1 + @NAME@_stages] = {task->before};
    imex_real *of_rule = task->scratch, *of_embedded = task->estimate;
    for (int l = 1; l <= @NAME@_stages; l++)
        w[l] = task->record + @NAME@_offset(task, l);
    @NAME@_misses(SIZE_OF(task), task->h, of_rule, of_embedded, w);
    imex_status status = imex_solve_product(worker, matrix, of_rule);
    if (!status)
        status = imex_solve_product(worker, matrix, of_embedded);
    for (size_t k = 0; k < SIZE_OF(task); k++)
        task->estimate[k] = imex_magnitude(of_embedded[k]) + SWEEP_FACTOR * imex_magnitude(of_rule[k]);
    return status;
}

IF(SWEEPS == 0, `m4_dnl
static imex_status @NAME@_step(imex_worker *worker, const imex_task *task)
{
    const imex_status status = @NAME@_predict(worker, task, task->record, task->before);
    return status || !task->estimate ? status : @NAME@_estimate(worker, task, SERIAL_MATRIX);
}', `IF(SERIAL, `m4_dnl
/* Every sweep starts from the previous step`'IF(OWN_MATRIX, `', `, and shares the matrix of the last predicted stage').
 * Sweeps alternate between two records, such that the final one writes the record of the task. */
static imex_status @NAME@_step(imex_worker *worker, const imex_task *task)
{
    imex_real *records[] = {task->record, task->scratch + (1 + @NAME@_jet) * SIZE_OF(task)};
    imex_status status = @NAME@_predict(worker, task, records[m4_eval(SWEEPS % 2)], task->before);
    for (int left = SWEEPS; left > 0 && !status; left--)
        status = @NAME@_correct(worker, task, SERIAL_MATRIX, records[(left - 1) % 2],
            records[left % 2], task->before);
    return status || !task->estimate ? status : @NAME@_estimate(worker, task, SERIAL_MATRIX);
}', `m4_dnl
m4_ifelse(VARIANT, `star', `m4_dnl
/* Task k is sweep k, and starts from sweep k + 1 of the previous step (Algorithm 2). */',
VARIANT, `pipelined', `m4_dnl
/* Task k is sweep k. The predictor continues from itself, and a corrector from sweep k + 1 of
 * the previous step (Algorithm 1). Under step control the predictor does so too, or it would drift
 * away from the solution that the steps are chosen for. */', `m4_dnl
/* Task k is sweep k, and continues from itself (equation 16). */')
static imex_status @NAME@_step(imex_worker *worker, const imex_task *task)
{
    const imex_real *start = m4_ifelse(VARIANT, `star', `task->above', VARIANT, `low', `task->before',
        `task->index == 0 && !imex_is_controlled(worker) ? task->before : task->above');IF(KEEPS_START, `
    imex_copy(task->record + @NAME@_offset(task, 0), start, m4_incr(DERIVATIVES) * SIZE_OF(task));')
    if (task->index == 0)
        return @NAME@_predict(worker, task, task->record, start);
    const int matrix = @NAME@_stages + task->index - 1;
    const imex_status status = @NAME@_correct(worker, task, matrix, task->record, task->below, start);
    return status || !task->estimate ? status : @NAME@_estimate(worker, task, matrix);
}')')

/* Values and derivatives at the start of the step and at its stages. */
static int @NAME@_knots(const imex_task *task, imex_knot *knots)
{
    knots[0] = (imex_knot){0, task->before, m4_incr(DERIVATIVES), task->h, 1};
    for (int l = 1; l <= @NAME@_stages; l++)
        knots[l] = (imex_knot){@NAME@_nodes[l - 1], task->record + @NAME@_offset(task, l), DERIVATIVES, task->h, 1};
    return 1 + @NAME@_stages;
}

const imex_method @NAME@ = {
    .version = 2,
    .real_bits = IMEX_REAL_BITS,
    .name = "@METHOD@",
    .order = ORDER,
    .derivative_order = m4_decr(DERIVATIVES),
    .tasks = IF(SERIAL, 1, m4_incr(SWEEPS)),
    .reads_above = m4_eval(!SERIAL && !IS_VARIANT(`low')),
    .record_vectors = @NAME@_record,
    .scratch_vectors = 1 + @NAME@_jet`'IF(SERIAL && SWEEPS > 0, ` + @NAME@_record'),
    .unknown_vectors = 1,
    .matrices = @NAME@_stages`'IF(OWN_MATRIX, ` + IF(SERIAL, 1, SWEEPS)'),
    .shift_count = SHIFTS,
    .shifts = @NAME@_shifts,
    .scale_count = @NAME@_stages`'IF(OWN_MATRIX, ` + 1'),
    .scales = @NAME@_nodes,
    .has_estimate = m4_eval(SERIAL || !IS_VARIANT(`low')),
    .estimate_order = ESTIMATE_ORDER,IF(UNDAMPED, `
    .why_fixed_steps = "it does not damp stiff errors, which can add up to far more than a "
        "tolerance; give the number of steps, or use stabiliser=tuned",')
    .start = @NAME@_start,
    .knots = @NAME@_knots,
    .step = @NAME@_step,FUSION
};
END_KERNEL(`Hermite-Birkhoff predictor-corrector of order ORDER, after Schuetz, Seal and Zeifang,
 * "Parallel-in-time high-order multiderivative IMEX solvers", and Dittmann, "High-order
 * multiderivative IMEX schemes".')
