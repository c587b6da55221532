#!/usr/bin/env bash
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"

test_stock_kernels_have_not_drifted() {
    local file
    for file in "$SOURCE"/generated/*.c; do
        file=$(basename "$file" .c)
        imexgen emit "${file/_/:variant=}" --name "$file" -o fresh
    done
    diff -r -x local.mk -x '*.o' -x '*.lo' -x '.*' fresh "$SOURCE/generated" || fail "run make regenerate"
}

test_the_first_line_repeats_the_kernel() {
    imexgen emit hbpc6:variant=low,nodes=1:0.25:0,sweeps=05 --name mine -o first
    local -a words
    read -ra words <first/mine.c
    [ "${words[*]}" = "/* imexgen emit hbpc6:variant=low,nodes=0:1/4:1 --name mine" ]
    "${words[@]:1}" -o second
    same first/mine.c second/mine.c
    same first/mine.h second/mine.h
}

test_the_environment_changes_no_byte() {
    localedef -i de_DE -f UTF-8 ./de_DE.UTF-8 2>/dev/null || skip "no German locale (package locales)"
    imexgen emit hbrk6 -o plain
    imextab show hbrk6 --digits 9 >plain/table
    export LOCPATH=$PWD POSIXLY_CORRECT=1
    [ "$(env LC_ALL=de_DE.UTF-8 locale decimal_point)" = , ]
    env LC_ALL=de_DE.UTF-8 imexgen emit hbrk6 -o german
    env LC_ALL=de_DE.UTF-8 imextab show hbrk6 --digits 9 >german/table
    for file in hbrk6.c hbrk6.h table; do same plain/$file german/$file; done
}

test_kernels_compile_cleanly() {
    local compiler
    imexgen emit hermite40
    imexgen emit hbpc40 2>/dev/null
    imexgen emit hbrk20
    imexgen emit dimsim12 2>/dev/null
    for compiler in $(compilers); do
        "$compiler" -std=c11 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror -fsyntax-only \
            -I"$SOURCE/runtime" -I"$SOURCE/tests" ./*.c "$BUILD/tests/kernels.c"
    done
}

test_gcc_vectorises_every_sum_at_O2() {
    command -v gcc >/dev/null || skip "no gcc"
    local file line
    export CCACHE_DISABLE=1 # it would not write the report again
    for file in "$SOURCE"/generated/*.c; do
        gcc -std=c11 -O2 -fopt-info-vec-optimized=report -I"$SOURCE/runtime" -c "$file" -o kernel.o
        # A loop that only copies becomes memcpy.
        awk '/for \(size_t i = / { line = NR; getline; if ($0 !~ /= g\[[^]]*\];/) print line }' "$file" >loops
        [ -s loops ]
        while read -r line; do
            grep -q ":$line:.*loop vectorized" report || fail "$file:$line stays scalar"
        done <loops
        rm report
    done
}

test_literals_stand_beside_their_values_and_zeros_are_dropped() {
    imexgen emit hbpc6
    holds hbpc6.c '0x1.aeeeeeeeeeeefp-3 /* 101/480 */ * w[0][n + i]'
    # B2(3, 2) is zero, and B2(2, 2) is not.
    for stage in 1 2; do sed -n "/^.* hbpc6_quadrature_$stage(/,/^}/p" hbpc6.c >"stage$stage"; done
    holds stage1 '/* 1/24 */ * w[1][2 * n + i]'
    holds stage2 '/* 1/60 */ * w[2][2 * n + i]'
    lacks stage2 'w[1][2 * n + i]'
}

test_kernels_with_awkward_names_link_together() {
    imexgen emit hermite2 --name m4_define
    imexgen emit hbrk1:derivatives=1 --name ORDER
    imexgen emit hbpc2:derivatives=1,sweeps=0 --name dnl
    cat >main.c <<'C'
#include "m4_define.h"
#include "ORDER.h"
#include "dnl.h"
#include <stdio.h>
static int decay(double t, const double *y, double *f, const imex_context *c)
{ (void)t, (void)c; f[0] = -y[0]; return 0; }
int main(void)
{
    const imex_method *methods[] = {&m4_define, &ORDER, &dnl};
    for (int k = 0; k < 3; k++) {
        double y = 1;
        imex_solve(methods[k], &(imex_problem){.size = 1, .implicit_rhs = decay},
                   &(imex_options){.steps = 1}, 0, 1, &y);
        printf("%.12g ", y);
    }
}
C
    link_program program ./*.c
    # Implicit Euler gives 1/2; one trapezoidal sweep then solves 2 y = 1 + 1/2 - 3/4.
    ./program | same - <(printf '0.375 0.5 0.5 ')
}

require_old_kernel_alone() {
    [ "$(ls -A kernel)" = $'hbpc4.c\nhbpc4.h' ] || fail "left behind: $(ls -A kernel)"
    diff -r kernel kept
}

test_a_missing_or_failing_m4_keeps_the_old_files() {
    imexgen emit hbpc4:sweeps=1 -o kernel
    cp -r kernel kept
    printf '#!/bin/sh\necho partial\necho "out of luck" >&2\nexit 3\n' >broken
    chmod +x broken
    exits 1 env M4=./absent imexgen emit hbpc4 -o kernel
    holds err "install GNU m4"
    exits 1 env M4=./broken imexgen emit hbpc4 -o kernel
    holds err "failed with status 3: out of luck"
    exits 1 env M4=true imexgen emit hbpc4 -o kernel
    holds err "did not finish"
    exits 1 env IMEXGEN_TEMPLATES=nowhere imexgen emit hbpc4 -o kernel
    holds err "nowhere/library.m4"
    cp -r "$SOURCE/templates" warning
    chmod -R u+w warning
    echo 'm4_incr(1, 2)' >>warning/predictor_corrector.m4
    exits 1 env IMEXGEN_TEMPLATES=warning imexgen emit hbpc4 -o kernel
    holds err "excess arguments"
    require_old_kernel_alone
}

test_files_are_replaced_not_rewritten() {
    imexgen emit hbpc4:sweeps=1
    cp hbpc4.c before
    ln hbpc4.c open-elsewhere
    imexgen emit hbpc4
    same before open-elsewhere
    same hbpc4.c "$SOURCE/generated/hbpc4.c"
}

test_a_file_that_cannot_be_written_spares_its_partner() {
    mkdir -p "odd 'folder'/hbpc4.h"
    refuses "Is a directory" imexgen emit hbpc4 -o "odd 'folder'"
    [ "$(ls -A "odd 'folder'")" = hbpc4.h ]
    touch plain
    refuses "Not a directory" imexgen emit hbpc4 -o plain/below
}

test_warnings_name_the_cost() {
    exits 0 imexgen emit hbpc6:nodes=0:1:2
    holds err "outside [0, 1]"
    exits 0 imexgen emit hbpc40
    holds err "fewer nodes and more derivatives"
    exits 0 imexgen emit ensemble8:nodes=unit
    holds err "coefficients reach 6.9e+04, which will cost about 4 to 9 digits (a double has 16, a quad 34); use nodes=integer"
    exits 0 imexgen emit hbpc24:variant=serial # in exact arithmetic, one step at -0.75 gives -4563
    holds err "unstable on y' = mu y"
    exits 0 imexgen emit dimsim4
    holds err "root 2 is not A-stable"
    holds err "root=3 has the widest"
    exits 0 imexgen emit ensemble3:lambda=1/4
    holds err "unstable on stiff problems"
    exits 0 imexgen emit hermite100
    [ ! -s err ]
}

run_tests
