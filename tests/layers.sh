#!/usr/bin/env bash
# The lint's check of the layers, on a runtime of three files.
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"

before_each() {
    mkdir -p runtime/{base,api}
    echo 'int low(void);' >runtime/base/low.h
    echo 'int high(void);' >runtime/api/high.h
    echo 'int low(void) { return 1; }' >runtime/base/low.c
    printf '#include "base/low.h"\nint high(void) { return low(); }\n' >runtime/api/high.c
}

layers() { "$SOURCE/build-aux/layers" "$PWD" "$CC" -Iruntime; }

test_downward_uses_pass() { exits 0 layers; }

test_an_upward_include_fails() {
    echo '#include "api/high.h"' >>runtime/base/low.h
    exits 1 layers
    holds err "runtime/base/low.h: uses api/high.h, of a higher layer"
}

test_an_upward_call_fails_without_an_include() {
    echo 'int high(void); int other(void) { return high(); }' >runtime/base/other.c
    exits 1 layers
    holds err "runtime/base/other.c: uses api/high.c"
}

test_a_cycle_within_a_layer_fails() {
    echo 'int two(void); int one(void) { return two(); }' >runtime/api/one.c
    echo 'int one(void); int two(void) { return one(); }' >runtime/api/two.c
    exits 1 layers
    holds err api/two.c
}

test_a_folder_that_is_no_layer_fails() {
    mkdir runtime/misc
    echo '#include "base/low.h"' >runtime/misc/any.h
    exits 1 layers
    holds err "its folder is no layer"
}

run_tests
