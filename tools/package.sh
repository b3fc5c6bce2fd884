#!/usr/bin/env bash
# Installs what is missing, builds Takt, and leaves a Debian package at build/takt_VERSION_ARCHITECTURE.deb.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/setup.sh package
[ -f build/build.ninja ] || cmake --preset release -DBUILD_TESTING=OFF
cmake --build --preset release --target takt

# The package's folders take their modes from this.
umask 022
cpack --config build/CPackConfig.cmake
