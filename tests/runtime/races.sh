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
    local -a sources=("$SOURCE"/tests/support/*.c kernels.c)
    # Only the kernels that these tests name, and one that their support names.
    cat "$SOURCE"/tests/runtime/{threads,partitions}.c | grep -o '"[^"]*"' | tr -d '"' |
        grep -xF -f - -e hermite2 "$SOURCE/tests/support/methods.txt" >methods.txt
    ln -s "$BUILD/imexgen" .
    "$SOURCE/tests/support/emit-kernels" methods.txt kernels >kernels.c
    for file in $RUNTIME_SOURCES runtime/linear/lu_lapack.c; do
        [[ $file != *.c ]] || sources+=("$SOURCE/$file")
    done
    local -a compile
    read -ra compile <<<"$CC -std=c11 -g -O1 -pthread -fsanitize=thread $RUNTIME_FLAGS"
    compile+=(-I"$SOURCE/runtime" -I"$SOURCE/tests")
    for file in "${!sources[@]}"; do
        "${compile[@]}" -c "${sources[file]}" -o "$file.o"
    done
    for file in threads partitions; do
        # shellcheck disable=SC2086 # a list
        "${compile[@]}" "$SOURCE/tests/runtime/$file.c" ./*.o -o $file $RUNTIME_LIBS -lcmocka
        TSAN_OPTIONS=halt_on_error=1 sanitized ./$file
    done
}

run_tests
