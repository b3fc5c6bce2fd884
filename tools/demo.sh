#!/usr/bin/env bash
# Installs what is missing, builds Takt, and runs the simulated boiler. Arguments go to `takt run`.
set -euo pipefail
cd "$(dirname "$0")/.."

tools/setup.sh build
[ -f build/build.ninja ] || cmake --preset release -DBUILD_TESTING=OFF
cmake --build --preset release --target takt

# The boiler keeps its setpoint and its tuning from run to run. The password is new each time.
state=build/demo
mkdir -p "$state"
action=add
[[ $(build/takt user list --state "$state") != *"demo "* ]] || action=passwd
password=$(build/takt user "$action" demo --role engineer --generate --state "$state")

cat <<TEXT

The boiler is heating. Ctrl-C stops it.
  Panel:     http://127.0.0.1:8080/
  User:      demo
  Password:  $password

In another terminal, try:
  mbpoll -0 -1 -B -p 5020 -t 3:float -r 0 -c 3 127.0.0.1    # water, element, power
  mbpoll -0 -B -p 5020 -t 4:float -r 0 127.0.0.1 75         # a new setpoint

TEXT
exec build/takt run examples/boiler.yaml --simulate --state "$state" \
    --show WATER_SP,WATER_PV,ELEMENT_SP,ELEMENT_PV,POWER,PERMIT "$@"
