#!/usr/bin/env bash
# Libraries are hidden from configure through the variables of its cache.
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"
unset MAKEFLAGS MAKELEVEL MFLAGS

# The libraries may be where only these flags lead.
mapfile -t found_by_the_build < <(sed -n 's/^\(CPPFLAGS\|LDFLAGS\) = /\1=/p' "$BUILD/Makefile")

# A source folder that is configured in place refuses any other build.
configure() {
    [ ! -e "$SOURCE/config.status" ] || skip "the build is in the source folder"
    CONFIG_SHELL=/bin/sh "$SOURCE/configure" --quiet CC="$CC" CFLAGS=-O0 "$@"
}

# One full run fills a cache, which makes the others quick.
full_cache=$(mktemp)
trap 'rm -f "$full_cache"' EXIT

configure_quickly() {
    [ -s "$full_cache" ] || configure --no-create --cache-file="$full_cache" "${found_by_the_build[@]}" >log
    grep -v -e '^ac_cv_env' -e GNU_M4 "$full_cache" >cache
    configure --cache-file=cache "${found_by_the_build[@]}" "$@"
}

test_configure_names_the_package_that_is_missing() {
    local hidden package
    while read -r package hidden; do
        # shellcheck disable=SC2086 # a list
        exits 1 configure_quickly --no-create $hidden
        holds err "$package"
    done <<'CASES'
libopenblas-dev LAPACK_LIBS=-lnone
libflint-dev ac_cv_header_flint_flint_h=no
libjansson-dev ac_cv_search_json_pack=no
libpetsc-real-dev --with-petsc PETSC_LIBS=-lnone
libfftw3-dev --with-fftw ac_cv_header_fftw3_h=no
libsuitesparse-dev --with-umfpack ac_cv_search_amd_order=no
libopenmpi-dev --with-mpi MPI_LIBS=-lnone
m4) GNU_M4=false
CASES
}

# Its symbols are those of any LAPACK.
write_wide_lapack() {
    cat >wide.c <<'C'
void zgbtrf_(void) {}
void dgetrf_(long long *m, long long *n, double *a, long long *lda, long long *pivots, long long *info)
{ *pivots = 1, *info = 0; }
C
    "$CC" -c wide.c
    mkdir wide
    ar cr wide/liblapack.a wide.o
}

test_a_lapack_with_64_bit_integers_is_refused_or_passed_over() {
    write_wide_lapack
    exits 1 configure_quickly --no-create LAPACK_LIBS="$PWD/wide/liblapack.a"
    holds err "liblapack.a has 64-bit integers"
    echo 'int main(void) {}' | "$CC" -xc - -lopenblas 2>/dev/null || skip "no OpenBLAS to fall back on"
    exits 0 configure_quickly --no-create --disable-generator LDFLAGS="-L$PWD/wide"
    holds config.log "LAPACK_LIBS='-lopenblas'"
}

test_flint_3_is_not_mixed_with_the_arb_of_flint_2() {
    mkdir flint
    echo '#define __FLINT_VERSION 3' >flint/flint.h
    echo 'void fmpq_mat_init(void) {} void arb_fmpz_poly_complex_roots(void) {}' >both.c
    "$CC" -c both.c
    ar cr libflint.a both.o
    exits 0 configure_quickly --no-create CPPFLAGS="-I$PWD" LDFLAGS="-L$PWD"
    holds config.log "ARB_LIBS=''"
    echo '#define __FLINT_VERSION 2' >flint/flint.h
    exits 1 configure_quickly --no-create CPPFLAGS="-I$PWD" LDFLAGS="-L$PWD"
    holds err "of different versions"
}

test_an_old_gm4_is_passed_over_and_check_asks_for_cmocka() {
    mkdir old
    # shellcheck disable=SC2016 # the script expands it
    printf '#!/bin/sh\n[ "$1" != --gnu ]\n' >old/gm4
    chmod +x old/gm4
    PATH=$PWD/old:$PATH exits 0 configure_quickly --disable-dependency-tracking ac_cv_search__cmocka_run_group_tests=no
    "$(sed -n 's/^GNU_M4 = //p' Makefile)" --gnu --version >version
    holds version "GNU M4"
    local goal
    for goal in check sanitize; do
        exits 2 make -o all-am AM_MAKEFLAGS='-o all-am' "$goal"
        holds err "The tests need cmocka (Debian package: libcmocka-dev)"
        [ -z "$(find . -name '*.o')" ]
    done
}

test_the_runtime_builds_alone_without_flint() {
    configure --disable-generator --disable-quad --disable-shared --without-mpi --without-klu \
        --without-fftw --without-umfpack --disable-dependency-tracking --prefix="$PWD/prefix" \
        ac_cv_header_flint_flint_h=no ac_cv_header_gmp_h=no GNU_M4=false >log
    make install V=1 >log 2>&1 || fail "$(tail log)"
    holds log libimex.la
    exits 1 grep -e flint -e mpfr -e gmp -e ' gen/' -e -lfftw -e -lumfpack -e HAVE_FFTW -e HAVE_UMFPACK log
    [ ! -e prefix/bin ]
    # shellcheck disable=SC2046 # a list
    "$CC" "$SOURCE/examples/van_der_pol.c" $(PKG_CONFIG_PATH=prefix/lib/pkgconfig pkg-config --static --cflags --libs imex-methods)
    ./a.out >out
    holds out '(1.7629560, -0.8359456)'
}

run_tests
