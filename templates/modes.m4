m4_divert(-1)
The Newton system of coupled stages, split into modes. Given: UNKNOWNS, SHIFTS and the tables SHIFT,
TO_MODE and FROM_MODE. Each mode has room for a vector of complex numbers.

m4_define(`IF_COMPLEX', `IF_NONZERO(`SHIFT_IM', 0, $1, `$2', `$3')')
m4_define(`TO_MODE_SUM', `SUM(FOR(`PLACE', 0, UNKNOWNS - 1, `TERM(`$1', MODE, PLACE, AT(`r', PLACE))'))')
m4_define(`MODE_AT', `modes[IF($1 > 0, `m4_eval(2 * $1) * n + ')$2]')

MODE_SUM(table, row) is the real part of a combination of the modes.
m4_define(`MODE_SUM', `SUM(FOR(`MODE', 0, SHIFTS - 1, `IF_COMPLEX(MODE,
            `TERM(`$1_RE', $2, MODE, MODE_AT(MODE, `2 * i'))m4_dnl
MINUS_TERM(`$1_IM', $2, MODE, MODE_AT(MODE, `2 * i + 1'))',
            `TERM(`$1_RE', $2, MODE, MODE_AT(MODE, `i'))')'))')

m4_define(`MODE_SUMS', `FOR(`MODE', 0, SHIFTS - 1, `
SUM_FUNCTION @NAME@_to_mode_`'MODE`'(size_t n, imex_real *restrict mode, const imex_real *restrict r)
{KNOWN_SIZE
    EACH_COMPONENT`'IF_COMPLEX(MODE, ` {
        mode[2 * i] = TO_MODE_SUM(`TO_MODE_RE');
        mode[2 * i + 1] = TO_MODE_SUM(`TO_MODE_IM');
    }', `
        mode[i] = TO_MODE_SUM(`TO_MODE_RE');')
}
')
SUM_FUNCTION @NAME@_from_modes(size_t n, imex_real *restrict r, const imex_real *restrict modes)
{KNOWN_SIZE`'FOR(`PLACE', 0, UNKNOWNS - 1, `
    EACH_COMPONENT
        AT(`r', PLACE) = MODE_SUM(`FROM_MODE', PLACE);')
}
')

MODE_SOLVE needs a struct @NAME@_system with the task and the modes.
m4_define(`MODE_SOLVE', `/* In the eigenvectors of the coupling, the Newton system falls into one solve for each shift. */
static imex_status @NAME@_solve(imex_worker *worker, void *data, imex_real *r)
{
    const @NAME@_system *system = data;
    const size_t n = SIZE_OF(system->task);
    if (!imex_has_implicit_part(worker))
        return IMEX_OK;FOR(`MODE', 0, SHIFTS - 1, `
    @NAME@_to_mode_`'MODE`'(n, system->modes`'IF(MODE > 0, ` + m4_eval(2 * MODE) * n'), r);')
    for (int q = 0; q < SHIFTS; q++) {
        const imex_status status = imex_solve_shift(worker, 0, q, system->modes + 2 * (size_t)q * n);
        if (status)
            return status;
    }
    @NAME@_from_modes(n, r, system->modes);
    return IMEX_OK;
}')
m4_divert(0)m4_dnl
