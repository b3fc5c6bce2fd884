takt_test: 1
loop: ../boiler.yaml

scenarios:
  reaches its setpoint without a trip:
    - {from: 1s, to: 2m, always: {PERMIT: true, ELEMENT_PV: {max: 165}}}
    - {from: 90s, to: 2m, always: {WATER_PV: 60 +- 0.5}}

  the heater is off while the operator forbids it, and waits a second to restart:
    - {at: 1m, set: {ENABLE: false}}
    - {at: 70s, set: {ENABLE: true}}
    - {from: 1m, to: 70.99s, always: {HEATER: false, PERMIT: false}}
    - {from: 71s, to: 75s, eventually: {HEATER: true}}
    - {at: 3m, expect: {WATER_PV: 60 +- 0.5}}

  a relay test proposes a higher gain, and the water stays near its setpoint:
    - {at: 1m, set: {cascade.tune.START: true}}
    - {from: 1m, to: 3m, always: {PERMIT: true, WATER_PV: 60 +- 2}}
    - {at: 3m, expect: {cascade.tune.DONE: true, cascade.tune.RESULT: 0, cascade.tune.AT_GAIN: {min: 2.5}}}
