#!/usr/bin/env bash
# Times imextab check on two tables of high order. Usage: checker.sh IMEXTAB FOLDER
set -eu
TIMEFORMAT='%R s'
for order in 10 14; do
    printf 'order %d at 60 digits: ' "$order"
    time "$1" check "$2/feagin$order.txt" --order "$order" >/dev/null
done
