#!/usr/bin/env bash
# Builds the runtime, the kernels and the thread tests with ThreadSanitizer.
# shellcheck source=tests/support/tap.sh
. "$SOURCE/tests/support/tap.sh"

# Older sanitizers cannot cope with a fully randomised address space.
sanitized() {
    if setarch -R true 2>/dev/null; then setarch -R "$@"; else "$@"; fi
}

test_thread_sanitizer_finds_no_race() {
    echo 'int main(void) { return 0; }' >empty.c
    { "$CC" -fsanitize=thread empty.c -o empty && sanitized ./empty; } 2>/dev/null ||
        skip "ThreadSanitizer does not work here"
    local file
    local -a sources=("$SOURCE"/tests/support/*.c "$SOURCE/tests/runtime/threads.c")
    for file in $RUNTIME_SOURCES; do
        [[ $file != *.c ]] || sources+=("$SOURCE/$file")
    done
    # shellcheck disable=SC2086 # lists of flags
    "$CC" -std=c11 -g -O1 -pthread -fsanitize=thread $RUNTIME_FLAGS -I"$SOURCE/runtime" \
        -I"$SOURCE/tests" "${sources[@]}" "$BUILD/tests/kernels.c" -o threads $RUNTIME_LIBS -lcmocka
    TSAN_OPTIONS=halt_on_error=1 sanitized ./threads
}

run_tests
