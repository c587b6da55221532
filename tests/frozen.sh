#!/usr/bin/env bash
# What users of each release may have kept: emitted kernels, a program, a compiled program's idea of
# the structs and names, and stored files. Nothing in frozen/ is ever edited or emitted again.
# shellcheck source=tests/support/models.sh
. "$SOURCE/tests/support/models.sh"

releases=("$SOURCE"/tests/frozen/*/)

test_old_kernels_and_programs_compile_and_run() {
    local release
    for release in "${releases[@]}"; do
        link_program program -O0 -I"$release" "$release"/program.c "$release"/double/*.c -lm
        ./program
    done
}

test_old_quad_kernels_too() {
    needs_quad
    local release
    for release in "${releases[@]}"; do
        RUNTIME=libimex_quad link_program program -O0 "$release"/quad/*.c -lm
        ./program
    done
}

test_no_field_has_moved_and_no_name_has_gone() {
    [ "$(getconf LONG_BIT)" = 64 ] || skip "the layout is that of 64-bit systems"
    has_layout "${releases[@]/%/layout.txt}"
    needs_shared_libraries
    nm -D --defined-only "$BUILD"/.libs/libimex{,_methods}.so | awk '{ print $3 }' >exported
    holds exported imex_solve
    exits 1 grep -hvxF -f exported "${releases[@]/%/names.txt}"
}

test_old_files_open_whole() {
    [ -x "$BUILD/imexgen" ] || skip "no generator"
    local release file format
    for release in "${releases[@]}"; do
        for file in "$release"/files/*.{txt,json}; do
            format=${file##*.}
            format=${format/txt/text}
            imextab show "$file" --format json | imextab show - --format "$format" | same - "$file"
            imextab show "$(basename "${file%.*}")" --format "$format" | same - "$file"
        done
        # The bar's lowest mode, (1 - t) squared, and the time at which that reached 1/4.
        within 1e-7 "$(final "$release/files/bar.ode" --to 0.6 --method hermite6)" "0.026354312 0.037270625 0.026354312 0.16 0.5"
    done
}

run_tests
