takt_test: 1
loop: ../relay_tune.yaml

scenarios:
  the monitor finds the swinging, and a relay test cures it:
    - {at: 10m, expect: {oven.monitor.OSC: true, oven.monitor.PERIOD: {min: 25s, max: 45s}, oven.monitor.SCORE: {min: 60}}}
    # A test needs a steady loop.
    - {at: 10m1s, set: {OVEN_AUTO: false, OVEN_OUT: 0.4}}
    - {at: 14m, set: {OVEN_AUTO: true}}
    - {at: 14m0.2s, set: {OVEN_SP: 0.5, oven.tune.START: true}}
    - {from: 14m1s, to: 17m, always: {OVEN_PV: 0.5 +- 0.05, OVEN_SP: 0.5, GAIN: 6}}
    - {at: 18m30s, expect: {oven.tune.DONE: true, oven.tune.RESULT: 0, oven.tune.INFO.delay: 4s +- 1s}}
    - {at: 18m31s, set: {oven.tune.APPLY: true}}
    - {at: 22m, set: {DRAUGHT: 0.1}}
    - {from: 21m, to: 35m, always: {OVEN_PV: 0.5 +- 0.06, oven.monitor.OSC: false}}
    - {at: 35m, expect: {OVEN_PV: 0.5 +- 0.01, oven.monitor.SCORE: {max: 10}}}
    - {at: 36m, set: {oven.tune.PREV: true}}
    - {at: 36m, expect: {GAIN: 6, TI: 15s}}

  a loop in manual is not tested:
    - {at: 1m, set: {OVEN_AUTO: false, OVEN_OUT: 0.4, oven.tune.START: true}}
    - {from: 1m, to: 2m, always: {OVEN_OUT: 0.4, oven.tune.RESULT: 7}}
