#!/usr/bin/env bash
# bootstrap on a machine without packages. The package tools and the project are stand-ins: a package
# is a file in packages/ that holds its version.
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"
unset MAKEFLAGS MAKELEVEL MFLAGS

script() { { echo '#!/bin/sh' && cat; } >"$1" && chmod +x "$1"; }

# As autoconf's does, it trusts config.cache, and leaves its arguments with config.status.
write_configure() {
    cat <<'SCRIPT'
#!/usr/bin/env bash
shift # --quiet
echo configured >>"$EVENTS"
[ -e config.cache ] || { [ -e "$PACKAGES/libcmocka-dev" ] && echo true || echo false; } >config.cache
read -r has_cmocka <config.cache
printf '%s\n' "$@" >arguments
printf '#!/usr/bin/env bash\necho %q\n' "${*@Q}" >config.status
chmod +x config.status
printf '%s\n' 'CC = cc' 'all demo fuzz bench: ;' "check sanitize: ; $has_cmocka" \
    'lint: ; test -e "$$PACKAGES/clang"' 'clean: ; echo cleaned >>"$$EVENTS"' \
    'install: ; mkdir -p package && touch package/imex.pc' >Makefile
SCRIPT
}

write_stand_ins() {
    mkdir tools project
    script tools/sudo <<<'exec "$@"'
    script tools/dpkg-query <<'SCRIPT'
format=$2
shift 2
for package; do
    read -r version <"$PACKAGES/$package" || continue
    case $format in *Version*) echo "installed $package $version" ;; *) echo installed ;; esac
done
SCRIPT
    script tools/apt-get <<'SCRIPT'
for word; do case $word in -* | update | install) ;; *) echo 1 >"$PACKAGES/$word" ;; esac; done
SCRIPT
    cp "$SOURCE/bootstrap" project
    write_configure >project/configure
    chmod +x project/configure
}

fresh_machine() {
    rm -rf packages project/build
    mkdir packages
}

before_each() {
    write_stand_ins
    export PATH=$PWD/tools:$PATH PACKAGES=$PWD/packages EVENTS=$PWD/events
    fresh_machine
}

# does "EVENTS" ARGUMENTS...
does() {
    : >events
    exits 0 project/bootstrap "${@:2}"
    local -a events
    mapfile -t events <events
    [ "${events[*]}" = "$1" ] || fail "bootstrap ${*:2}: '${events[*]}', not '$1'"
}

test_configure_runs_again_only_for_packages_that_it_seeks() {
    does configured install
    does "" fuzz
    does "" bench
    does configured sanitize
    does configured check
    does "" lint
    fresh_machine
    does configured lint
    does "" demo
}

test_earlier_arguments_are_kept_and_earlier_findings_are_not() {
    does configured demo --config-cache --prefix=/my/own "CFLAGS=-O1 -DNAME='a b'"
    does configured check
    printf '%s\n' --config-cache --prefix=/my/own "CFLAGS=-O1 -DNAME='a b'" | same - project/build/arguments
}

test_packages_may_change_behind_its_back() {
    does configured
    echo 1 >packages/libcmocka-dev
    does configured check
    echo 2 >packages/libflint-dev
    does "configured cleaned"
    rm packages/libcmocka-dev
    does "configured cleaned" demo
    exits 2 make -C project/build check
}

test_the_sanitized_build_follows_the_enclosing_one() {
    sanitize() {
        : >events
        (cd project/build && MAKE="make" "$SOURCE/build-aux/sanitize" memory "$PWD/.." /dev/null) >log 2>&1
    }
    does configured demo --prefix=/my/own
    exits 2 sanitize
    does configured check
    sanitize
    holds project/build/sanitized/arguments --prefix=/my/own
    sanitize
    [ ! -s events ]
}

run_tests
