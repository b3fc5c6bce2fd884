#!/usr/bin/env bash
# Installs what is missing, builds, and runs every benchmark, or those whose names contain one of the arguments.
set -euo pipefail
cd "$(dirname "$0")/.."

if [[ ${1:-} == -* && $1 != --list ]]; then
    echo "usage: $0 [--list | NAME...]" >&2
    exit 2
fi

tools/setup.sh bench
cmake --preset release -DBUILD_TESTING=ON >/dev/null
cmake --build --preset release --target takt_bench >&2
mapfile -t all < <(build/tests/takt_bench --benchmark_list_tests)

if [[ ${1:-} == --list ]]; then
    printf '%s\n' "${all[@]%/iterations:*}"
    exit
fi
for name in "$@"; do
    if [[ ${all[*]%/iterations:*} != *"$name"* ]]; then
        echo "No benchmark has \"$name\" in its name; see $0 --list" >&2
        exit 2
    fi
done
mapfile -t chosen < <(printf '%s\n' "${all[@]}" | grep -F "$(printf '%s\n' "$@")")

processor=$(lscpu | sed -n 's/^Model name: *//p' | head -n 1)
echo "$(nproc) x $processor, Linux $(uname -r), load average $(cut -d ' ' -f 1 /proc/loadavg)"

# Each has a process of its own, so that none inherits another's heap.
status=0
for benchmark in "${chosen[@]}"; do
    echo
    build/tests/takt_bench --benchmark_filter="^$benchmark\$" || status=1
done
exit "$status"
