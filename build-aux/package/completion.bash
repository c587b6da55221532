# shellcheck shell=bash
# Completion for imexgen and imextab. Commands, flags and their choices come from the tool's own help.

_imexgen_methods() {
    imexgen list 2>/dev/null | sed -n '/^Stock/,$ { /^ /p; }' | tr -s ' ' '\n' | grep -v _
}

# PROGRAM WORD PREVIOUS: prints the words that may stand here. File names are added by `complete`.
_imexgen_choices() {
    local help value
    if ((COMP_CWORD == 1)); then
        "$1" --help 2>/dev/null | sed -n '1d; s/^imex[a-z]* \([a-z]*\).*/\1/p'
        echo --help --version
        return
    fi
    help=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null)
    [[ $3 != = ]] || set -- "$1" "$2" "${COMP_WORDS[COMP_CWORD - 2]}"
    value=$(flag=$3 awk '$1 == ENVIRON["flag"] && /^    -[^ ]+ [^ ]/ { print $2 }' <<<"$help")
    if [[ $value == [a-z]*\|* ]]; then
        echo "${value//|/ }"
    elif [[ $value == SOLVER ]]; then
        sed -n 's/^    --solver .* one of //p' <<<"$help" | tr -d ,
    elif [[ -z $value && $2 == -* ]]; then
        awk '/^    -/ { print $1 }' <<<"$help"
    elif [[ ${value:-${help%%$'\n'*}} == *METHOD* ]]; then
        _imexgen_methods
        [[ $3 != --method ]] || echo auto
    fi
}

_imexgen_complete() {
    mapfile -t COMPREPLY < <(compgen -W "$(_imexgen_choices "$@")" -- "$2")
}

complete -o default -F _imexgen_complete imexgen imextab
