#!/usr/bin/env bash
# Checks the format of all code and runs the linters. Any warning is an error.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/setup.sh lint
files() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

files '*.cpp' '*.hpp' | xargs -0 clang-format-19 --dry-run --Werror
files '*.sh' .ci/run tools/packaging/debian | xargs -0 shellcheck
files '*.py' | xargs -0 flake8

# Node finds packages beside the sources, so the panel is checked in a copy.
mkdir -p build-lint
rm -rf build-lint/panel
cp -r tools/panel build-lint/panel
(cd build-lint/panel && npm ci --prefer-offline --loglevel=error && npm run --silent lint)

# clang-tidy cannot read GCC's precompiled headers, so it has a configuration without them.
cmake --preset release -B build-lint -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON >/dev/null

plugin=tools/lint/own_code_only.cpp
plugin_flags=(-std=c++20 -isystem "$(llvm-config-19 --includedir)")
g++ "${plugin_flags[@]}" -shared -fPIC "$plugin" -o build-lint/own_code_only.so
tidy=(clang-tidy-19 --quiet --load=build-lint/own_code_only.so)
without_counts() { sed '/ warnings* generated\.$/d'; }

# A plugin that hid our own code too would pass everything, so first it must let a planted fault be found.
printf '#include <string>\nbool planted(const std::string& text) { return text.size() == 0; }\n' >build-lint/planted.cpp
if [[ $("${tidy[@]}" build-lint/planted.cpp -- 2>&1) != *readability-container-size-empty* ]]; then
    echo "lint: clang-tidy has missed the planted fault" >&2
    exit 1
fi

"${tidy[@]}" "$plugin" -- "${plugin_flags[@]}" 2>&1 | without_counts
files '*.cpp' ":!$plugin" | xargs -0 -n 1 -P "$(nproc)" "${tidy[@]}" -p build-lint 2>&1 | without_counts
echo "lint: clean"
