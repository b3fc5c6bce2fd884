takt_test: 1
loop: ../autotune.yaml

scenarios:
  as it is set, the loop is not halfway to a new setpoint after five minutes:
    - {at: 10s, set: {TIC1_SP: 70}}
    - {from: 10s, to: 5m10s, always: {TIC1_PV: {max: 65}}}

  after a test it gets there in one:
    - {at: 10s, set: {TIC1_TUNE: true}}
    - {from: 11s, to: 1m9s, always: {TIC1_OUT: 40 +- 0.1, tic1.tune.INFO.diag: 1}}
    - {from: 1m11s, to: 3m9s, always: {TIC1_OUT: 50 +- 0.1}}
    - {from: 3m11s, to: 5m9s, always: {TIC1_OUT: 40 +- 0.1}}
    - {at: 6m, expect: {tic1.tune.STATUS.10: true, tic1.pid.MA_O: true, tic1.tune.INFO.gain: 1.5 +- 0.05}}
    - {at: 7m, set: {TIC1_SP: 70}}
    - {from: 7m, to: 8m, always: {TIC1_PV: {max: 71}}}
    - {from: 8m, to: 10m, always: {TIC1_PV: 70 +- 0.5}}
    - {at: 10m, set: {TIC1_BACK: true}}
    - {at: 10m1s, expect: {TIC1_PARA.kp: 0.1 +- 1e-6, TIC1_PARA.ti: 2m}}

  a test that is stopped changes nothing:
    - {at: 10s, set: {TIC1_TUNE: true}}
    - {at: 2m, set: {TIC1_TUNE: false}}
    - {at: 2m1s, expect: {tic1.tune.INFO.diag: 2, tic1.pid.MA_O: true, TIC1_OUT: 40 +- 0.2, TIC1_PARA.kp: 0.1 +- 1e-6}}
