#!/usr/bin/env bash
# Runs clang-tidy on each source by itself, outside its group. That finds a missing #include, and runs the few checks that
# look only at the file which clang-tidy is given. Usage: each_alone.sh BUILD_FOLDER SOURCE...
set -euo pipefail
build=$1
shift
checks='-*,clang-diagnostic-unused-const-variable,clang-diagnostic-unused-function,misc-unused-alias-decls'
checks+=',misc-unused-using-decls,modernize-deprecated-headers,readability-redundant-preprocessor'

# Most of the time would go into these. So a source gets precompiled those that it includes anyway, and no others.
heavy=(chrono functional memory filesystem fmt/format.h gtest/gtest.h gmock/gmock.h boost/lockfree/spsc_queue.hpp
       nlohmann/json.hpp)
least_sharing=5

# A source that cannot be scanned gets none, and its error comes from clang-tidy.
declare -A headers_of=() sharing=() precompiled=()
while read -r source headers; do
    headers_of[${source#"$PWD"/}]=$headers
    sharing[$headers]=$((${sharing[$headers]:-0} + 1))
done < <(clang-scan-deps-19 -compilation-database "$build/compile_commands.json" 2>/dev/null | sed -z 's/\\\n//g' |
    awk -v heavy="${heavy[*]}" '
        BEGIN { count = split(heavy, header) }
        {
            found = ""
            for (i = 1; i <= count; i++) if (index($0 " ", "/" header[i] " ")) found = found " " header[i]
            if (found) print $2 found
        }')

for headers in "${!sharing[@]}"; do
    if ((${sharing[$headers]} >= least_sharing)); then
        header=$build/shared${#precompiled[*]}.hpp
        tr ' ' '\n' <<<"$headers" | sed 's/.*/#include <&>/' >"$header"
        clang++-19 -std=c++20 -O2 -DNDEBUG -DFMT_SHARED -fpch-instantiate-templates "$header" -o "$header.pch"
        precompiled[$headers]="--extra-arg=-include-pch --extra-arg=$PWD/$header.pch"
    fi
done

for source in "$@"; do
    echo "${precompiled[${headers_of[$source]:-none}]:-} $source"
done | xargs -L 1 -P "$(nproc)" clang-tidy-19 --quiet --load=build-lint/own_code_only.so --checks="$checks" -p "$build"
