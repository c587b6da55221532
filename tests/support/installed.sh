# shellcheck shell=bash
# Sourced by the tests that use an installation as a user would. make check has staged one under
# STAGE, and exports its folders.
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"

PATH=$STAGE$BINDIR:$PATH
export PKG_CONFIG_PATH=$STAGE$LIBDIR/pkgconfig PKG_CONFIG_SYSROOT_DIR=$STAGE
export LD_LIBRARY_PATH=$STAGE$LIBDIR${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
export CMAKE_PREFIX_PATH=$STAGE$LIBDIR/cmake/imex
unset MAKEFLAGS MAKELEVEL MFLAGS

# build_with PACKAGES OUTPUT ARGUMENTS...
build_with() {
    local -a flags
    # shellcheck disable=SC2086 # a list
    read -ra flags < <(pkg-config --cflags --libs $1)
    "$CC" -Wall -Wextra -Werror -o "${@:2}" "${flags[@]}"
}

# In an empty folder, and with nothing but what is installed: the model's solution is sin t.
emit_compile_and_run() {
    local project
    project=$(dirname "$(command -v imexgen)")/../share/doc/imexgen/examples/project
    cp "$project"/{main.c,model.ode} .
    imexgen emit obreshkov7 --model model.ode --name kernel
    build_with imex solve main.c kernel.c
    [ "$(./solve)" = "y(1) = 0.8414709848" ]
    imextab show hbrk6 >table.txt
    XDG_CACHE_HOME=$PWD/cache imexgen run model.ode --to 1 --method table.txt --steps 200 >rows
    within 1e-9 "$(tail -n 1 rows)" "1 0.8414709848"
}
