#!/usr/bin/env bash
# shellcheck source=tests/support/installed.sh
. "$SOURCE/tests/support/installed.sh"

examples=$SOURCE/examples
answer="y(1) = 0.8414709848" # sin 1

without_the_checkout() {
    cp -a "$STAGE" stage
    mount -t tmpfs none "$BUILD"
    [ ! -e "$SOURCE/configure" ] || mount -t tmpfs none "$SOURCE"
    PATH=$PWD/stage$BINDIR:$PATH PKG_CONFIG_PATH=$PWD/stage$LIBDIR/pkgconfig
    PKG_CONFIG_SYSROOT_DIR=$PWD/stage LD_LIBRARY_PATH=$PWD/stage$LIBDIR
    mkdir empty
    cd empty
    emit_compile_and_run
}

test_the_tools_work_with_the_checkout_gone() { with_own_mounts without_the_checkout; }

test_uninstall_leaves_no_file() {
    cp -a "$STAGE" stage
    [ -n "$(find stage -name imexgen.1)" ]
    make -s -C "$BUILD" uninstall DESTDIR="$PWD/stage" >log
    find stage ! -type d >left
    exits 1 grep . left
}

defined_in() { nm -g --defined-only "$@" | awk 'NF == 3 { print $3 }' | sort -u; }

test_the_libraries_export_only_their_own_names() {
    local library
    find "$SOURCE/generated" -name '*.c' -exec basename {} .c \; >stock
    find "$STAGE$LIBDIR" -name 'libimex*.a' -o -name 'libimex*.so' >libraries
    holds libraries /libimex.
    while read -r library; do
        defined_in "$library" >names
        [ -s names ]
        exits 1 grep -vxF -f stock <(sed '/^imex_/d' names)
    done <libraries
    needs_shared_libraries
    cat "$STAGE$INCLUDEDIR"/imex*.h | grep -o 'imex_[a-z_]*' >declared
    grep '\.so$' libraries | grep -v libimex_methods | while read -r library; do defined_in -D "$library"; done >exported
    holds exported imex_solve
    exits 1 grep -vxF -f declared exported
    readelf -d "$STAGE$LIBDIR/libimex.so" >dynamic
    holds dynamic '[libimex.so.0]'
}

test_quad_links_beside_doubles_also_statically() {
    needs_quad
    [ -e "$STAGE$LIBDIR/libimex.a" ] || skip "no static libraries"
    defined_in "$STAGE$LIBDIR/libimex.a" >double_names
    defined_in "$STAGE$LIBDIR/libimex_quad.a" >quad_names
    holds double_names imex_solve
    holds quad_names imex_quad_solve
    exits 1 grep -xF -f double_names quad_names
    local precision
    for precision in double quad; do
        imexgen emit hermite12 --model "$examples/project/model.ode" --set rate=1 --precision $precision --name kernel -o $precision
        cat >$precision/use.c <<C
#include "kernel.h"
#include <stdio.h>
void in_$precision(void)
{
    imex_real p[kernel_parameter_count], y[kernel_size];
    imex_problem problem;
    char text[IMEX_REAL_TEXT_SIZE];
    imex_model_setup(&kernel_model, NULL, 0, p, &problem, y);
    imex_solve(&kernel, &problem, &(imex_options){.steps = 100}, 0, 1, y);
    puts(imex_real_text(text, y[0]));
}
C
    done
    echo 'void in_double(void), in_quad(void); int main(void) { in_double(), in_quad(); }' >main.c
    build_with "imex imex-quad" shared main.c ./*/*.c
    mkdir archives
    cp "$STAGE$LIBDIR"/*.a archives
    build_with "--static imex imex-quad" static main.c ./*/*.c -Larchives
    readelf -d static >dynamic
    lacks dynamic libimex
    for program in shared static; do
        ./$program | grep -c -e '^0\.84147098480789[0-9]\{0,3\}$' -e '^0\.8414709848078965066525023216' | same - <(echo 2)
    done
}

# The undefined symbols stand for a program whose matrix kind calls KLU and FFTW.
test_a_wholly_static_program_links() {
    [ -e "$STAGE$LIBDIR/libimex.a" ] || skip "no static libraries"
    echo 'int main(void) {}' | "$CC" -xc - -static -u dgetrf_ -u zgbtrf_ -llapack -lm 2>/dev/null || skip "no static LAPACK"
    local -a called=()
    ! grep -q -e -lklu "$PKG_CONFIG_PATH/imex.pc" || called+=(-u klu_analyze -u klu_factor)
    ! grep -q -e -lfftw3 "$PKG_CONFIG_PATH/imex.pc" || called+=(-u fftw_plan_guru_r2r)
    build_with "--static imex-methods" static "$examples/van_der_pol.c" -Wno-unused-parameter -static "${called[@]}"
    ./static >out
    holds out '(1.7629560, -0.8359456)'
}

test_a_makefile_regenerates_the_kernel() {
    cp "$examples"/project/* .
    make -s
    [ "$(./solve)" = "$answer" ]
    make -q
    chmod u+w model.ode
    printf "state y = 1\ny' = y\n" >model.ode
    make -s
    [ "$(./solve)" = "y(1) = 2.7182818285" ]
}

test_cmake_regenerates_the_kernel() {
    needs cmake
    mkdir 'my project'
    cd 'my project'
    cat "$examples/project/model.ode" >model.ode
    cp "$examples"/project/main.c "$examples/van_der_pol.c" .
    cat "$examples/project/CMakeLists.txt" - >CMakeLists.txt <<'CMAKE'
add_executable(stock van_der_pol.c)
target_link_libraries(stock imex::methods)
imex_add_kernel(stock NAME sized MODEL bar.ode SET N=7 M=2)
CMAKE
    echo "param N = 1; param M = 1; state u[i = 1..N*M] = 0; u[i]' = 1" >bar.ode
    unset LD_LIBRARY_PATH
    cmake -S . -B build >log
    cmake --build build >log
    [ "$(build/solve)" = "$answer" ]
    LD_LIBRARY_PATH=$STAGE$LIBDIR build/stock >out
    holds out '(1.7629560,'
    holds build/imex_kernels/stock/sized.h "sized_size = 14"
    printf "state y = 1\ny' = y\n" >model.ode
    cmake --build build >log
    [ "$(build/solve)" = "y(1) = 2.7182818285" ]
}

test_cmake_asks_for_c_where_a_project_lacks_it() {
    needs cmake
    sed 's/^project(.*/project(other NONE)/' "$examples/project/CMakeLists.txt" >CMakeLists.txt
    exits 1 cmake -S . -B build
    holds err "enable_language(C)"
}

# build_with_mpi PACKAGES ARGUMENTS... MPI's own folders are not under the stage.
build_with_mpi() {
    [ -e "$PKG_CONFIG_PATH/imex-mpi.pc" ] || skip "no MPI"
    local file
    for file in imex imex-methods imex-mpi; do sed "s|^prefix=|&$STAGE|" "$PKG_CONFIG_PATH/$file.pc" >$file.pc; done
    PKG_CONFIG_PATH=$PWD PKG_CONFIG_SYSROOT_DIR='' build_with "imex-mpi imex-methods $1" spread \
        -Wno-unused-parameter "${@:2}"
    nm spread >symbols
    holds symbols imex_mpi_create
}

test_the_mpi_package() { build_with_mpi "" -DWITH_MPI "$examples/advection_diffusion.c"; }

test_the_mpi_package_beside_petsc() {
    { [ -x "$BUILD/examples/multigrid" ] && pkg-config --exists PETSc; } || skip "no PETSc in the system's folders"
    build_with_mpi PETSc "$examples/multigrid.c"
}

# Each binding lists "struct field offset", or "struct sizeof size", as tests/frozen does.
test_the_bindings_have_the_layout_of_the_header() {
    needs python3 gfortran
    [ "$(getconf LONG_BIT)" = 64 ] || skip "the layout is that of 64-bit systems"
    grep -E '^imex_(matrix|problem|statistics|report|options) ' "$SOURCE/tests/frozen/1/layout.txt" | sort >released
    PYTHONPATH=$examples/languages python3 -B - <<'PYTHON' | sort >expected
import ctypes, imex
for kind in imex.Matrix, imex.Problem, imex.Statistics, imex.Report, imex.Options:
    name = "imex_" + kind.__name__.lower()
    print(name, "sizeof", ctypes.sizeof(kind))
    for field, _ in kind._fields_[:-1]:
        print(name, field, getattr(kind, field).offset)
PYTHON
    has_layout expected
    comm -12 released expected | same - released
    {
        echo "use imex"
        cut -d' ' -f1 expected | uniq | sed 's/.*/type(&) :: a_&/'
        awk '{ at = $2 == "sizeof" ? "c_sizeof(a_" $1 ")" : "loc(a_" $1 "%" $2 ") - loc(a_" $1 ")"
               print "print \"(a, i0)\", \"" $1 " " $2 " \", " at }' expected
        echo end
    } >layout.f90
    gfortran -ffree-line-length-none "$examples/languages/imex.f90" layout.f90 -o layout
    ./layout | same - expected
}

test_python_passes_errors_on() {
    needs python3
    needs_shared_libraries
    PYTHONPATH=$examples/languages python3 -B - <<'PYTHON' >out
import imex
for settings in dict(explicit=lambda t, y: [1 / 0], steps=9), dict(explicit=lambda t, y: [], steps=9), dict(step=9), {}:
    try:
        imex.solve(imex.stock_kernels(), "ensemble2", 0, 1, [0], **settings)
    except Exception as error:
        print(type(error).__name__, error)
PYTHON
    [ "$(cut -d' ' -f1 out | xargs)" = "ZeroDivisionError ValueError TypeError RuntimeError" ]
    holds out "neither explicit_rhs nor implicit_rhs"
}

completes() {
    local expected=$1
    shift
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    _imexgen_complete "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    [ "${COMPREPLY[*]}" = "$expected" ] || fail "$* gives '${COMPREPLY[*]}'"
}

test_bash_completion() {
    trap - ERR # compgen fails where nothing fits
    # shellcheck source=build-aux/package/completion.bash
    . "$(find "$STAGE" -path '*/completions/imextab')"
    complete -p imexgen imextab >out
    completes "list emit run --help --version" imexgen ""
    completes "show stability" imextab s
    completes "--precision --plot" imexgen run m.ode --stats --p
    completes "double quad" imexgen emit --precision ""
    completes json imextab check hbpc4 --format = j
    completes "hbpc4 hbpc6 hbpc8" imexgen emit hbp
    completes "tsrk3 tsrk4" imexgen run m.ode --method ts
    completes auto imexgen run m.ode --method au
    completes "krylov-transforms krylov-ilu" imexgen run m.ode --solver kr
    completes "" imexgen run ts
    completes "" imexgen emit -o hb
}

test_the_man_pages_are_sound_and_whole() {
    needs mandoc
    local page word
    find "$STAGE" -path '*/man[13]/*' -print -exec mandoc -T lint -W warning {} + >linted || fail "$(cat linted)"
    holds linted imexgen.1
    for page in imexgen imextab; do
        sed 's/\\-/-/g; s/\\f[BIR]//g' "$SOURCE/docs/man/$page.1" >plain
        "$page" --help | awk '/^    -/ { print $1 } NR > 1 && /^imex/ { print $2 }' >words
        holds words --plot
        while read -r word; do
            grep -qw -e "$word" plain || fail "$page.1 lacks $word"
            grep -qw -e "$word" "$SOURCE"/docs/{commands,imextab}.md || fail "the manual lacks $word"
        done <words
    done
    sed -n '/^typedef/d; s/^[a-z][^(]*[ *]\(imex_[a-z_]*\)(.*/\1/p' "$SOURCE/runtime/imex.h" >functions
    holds functions imex_solve
    while read -r word; do
        grep -qw "$word" "$SOURCE/docs/man/imex.3" || fail "imex.3 lacks $word"
    done <functions
}

run_tests
