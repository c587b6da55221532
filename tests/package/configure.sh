#!/usr/bin/env bash
# Libraries are hidden from configure through the variables of its cache.
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"
unset MAKEFLAGS MAKELEVEL MFLAGS

# A source folder that is configured in place refuses any other build.
configure() {
    [ ! -e "$SOURCE/config.status" ] || skip "the build is in the source folder"
    CONFIG_SHELL=/bin/sh "$SOURCE/configure" --quiet CC="$CC" CFLAGS=-O0 "$@"
}

test_configure_names_the_package_that_is_missing() {
    local hidden package
    configure --no-create --cache-file=full >log 2>&1 || fail "$(cat log)"
    while read -r package hidden; do
        grep -v -e '^ac_cv_env' -e GNU_M4 full >cache
        # shellcheck disable=SC2086 # a list
        exits 1 configure --no-create --cache-file=cache $hidden
        holds err "$package"
    done <<'CASES'
libopenblas-dev LAPACK_LIBS=-lnone
libflint-dev ac_cv_header_flint_flint_h=no
libjansson-dev ac_cv_search_json_pack=no
libopenmpi-dev --with-mpi MPI_LIBS=-lnone
m4) ac_cv_prog_GNU_M4=false
CASES
}

test_the_runtime_builds_alone_without_flint() {
    configure --disable-generator --disable-quad --disable-shared --without-mpi --without-klu \
        --disable-dependency-tracking --prefix="$PWD/prefix" ac_cv_header_flint_flint_h=no ac_cv_header_gmp_h=no GNU_M4=false >log
    make install V=1 >log 2>&1 || fail "$(tail log)"
    exits 1 grep -e flint -e mpfr -e gmp -e ' gen/' log
    [ ! -e prefix/bin ]
    # shellcheck disable=SC2046 # a list
    "$CC" "$SOURCE/examples/van_der_pol.c" $(PKG_CONFIG_PATH=prefix/lib/pkgconfig pkg-config --static --cflags --libs imex-methods)
    ./a.out | grep -qF '(1.596980783012, -1.029102882956)'
}

run_tests
