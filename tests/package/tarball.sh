#!/usr/bin/env bash
# shellcheck source=tests/support/installed.sh
. "$SOURCE/tests/support/installed.sh"

# Built by Clang where there is one, since the other tests have had GCC. As in the README, the prefix
# is given only after a first build.
test_the_tarball_is_whole_builds_without_warnings_and_installs() {
    local compiler
    compiler=$(command -v clang || echo "$CC")
    make -s -C "$BUILD" dist-gzip distdir=tarball-under-test >log
    mv "$BUILD/tarball-under-test.tar.gz" source.tar.gz
    mkdir source empty stubs
    printf '#!/bin/sh\necho installed\n' >stubs/dpkg-query # so that bootstrap installs no package
    chmod +x stubs/dpkg-query
    PATH=$PWD/stubs:$PATH
    tar -xzf source.tar.gz -C source --strip-components=1
    if [ -e "$SOURCE/.git" ]; then
        git -C "$SOURCE" ls-files | grep -v '\(^\|/\)\.' | sort >tracked
        holds tracked configure.ac
        (cd source && find . -type f | cut -c3- | sort) | comm -13 - tracked >left_out
        [ ! -s left_out ] || fail "the tarball lacks $(xargs <left_out)"
    fi
    (
        cd source
        export MAKEFLAGS=CPPFLAGS=-Werror
        set -- --config-cache --disable-static --disable-dependency-tracking --without-klu --without-mpi \
            --without-fftw --without-umfpack --without-nlopt CC="$compiler" CFLAGS=-O0
        ./bootstrap "$@" && ./bootstrap install --prefix="$OLDPWD/prefix" "$@"
    ) >log 2>&1 || fail "$(tail -n 30 log)"
    rm -rf source
    unset PKG_CONFIG_SYSROOT_DIR LD_LIBRARY_PATH
    PATH=$PWD/prefix/bin:$PATH PKG_CONFIG_PATH=$PWD/prefix/lib/pkgconfig
    cd empty
    emit_compile_and_run
    XDG_CACHE_HOME=$PWD/cache imexgen run ../prefix/share/doc/imexgen/examples/cusp.ode --to 0.001 --steps 30 --method ensemble2 >rows
    XDG_CACHE_HOME=$PWD/cache CC=$compiler imexgen run model.ode --to 1 --precision quad --rtol 1e-22 >rows ||
        [ ! -e ../prefix/lib/libimex_quad.so ]
    [ ! -e ../prefix/lib/libimex_quad.so ] || holds rows 1,0.84147098480789650665
    exits 1 imextab design tsrk3
    holds err libnlopt-dev
}

run_tests
