# The data sets that papers share. Shapes, axes and slices are in array order: (y,) x, t.
# `workflow/schema.py` says what each key means.

qdome:
  label: qdome
  model: synthetics.qdome
  shape: [100, 150, 200]
  noise: {level: 2.8343556e-4, seed: 1}
  axes:
    - {label: Y, unit: km, origin: -0.05, step: 0.01}
    - {label: X, unit: km, origin: 0.5, step: 0.01}
    - {label: Time, unit: s, step: 0.01}
  clip: 7.6e-4
  slices: [50, 75, 82]
  draws: 3
  judged_on: [[26, 74], [51, 99], [0, 200]]  # the middle
  tuned_on: [[30, 70], [55, 95], [0, 200]]
  swept_on: [[38, 62], [63, 87], [0, 200]]

cmp:
  label: CMP gather
  model: synthetics.cmp
  shape: [101, 101, 126]
  noise: {level: 0.066666667, seed: 1}
  axes:
    - {label: Y, unit: km, origin: -1.25, step: 0.025}
    - {label: X, unit: km, origin: -1.25, step: 0.025}
    - {label: Time, unit: s, step: 0.008}
  clip: 0.1
  slices: [50, 50, 80]
  draws: 3
  tuned_on: [[50, 101], [50, 101], [0, 126]]  # one quadrant
  swept_on: [[50, 82], [50, 101], [0, 126]]

sigmoid:
  label: Sigmoid
  model: synthetics.sigmoid
  shape: [200, 200]
  noise: {level: 7.7459667e-4, seed: 2008}  # a variance of 6e-7
  axes:
    - {label: Distance, unit: km, step: 0.008}
    - &four_ms {label: Time, unit: s, step: 0.004}
  clip: 0.004

shot:
  label: Shot gather
  model: synthetics.shot
  shape: [501, 501]
  noise: {level: 0.1, seed: 2018}  # We do not have the authors' draw.
  axes: [{label: Offset, unit: km, origin: -2.5, step: 0.01}, *four_ms]
  clip: 0.2

curved: &curved
  label: Curved model
  model: synthetics.curved
  shape: [240, 401]
  noise: {kind: uniform, level: 0.0234818, seed: 20106, smooth: 3}
  axes:
    - &trace {label: Trace, origin: 1}
    - {label: Time, unit: s, origin: 1.2, step: 0.002}
  clip: 0.02
  rebuilt: >-
    The curved model is rebuilt from its description. The original is in the SEG's software archive
    (software.seg.org, 2018/0006), which we could not reach.

hybrid:
  <<: *curved
  label: Curved model with spikes
  noise: {kind: uniform, level: 0.0234818, seed: 20106, smooth: 3, spikes: 5}
  clip: 0.035

french:
  label: French model
  model: synthetics.french
  shape: [64, 256, 256]
  noise: {level: 0.75470524, seed: 2008}  # a variance of 0.56958
  axes:
    - {label: Half-offset, unit: km, step: 0.008}
    - {label: Midpoint, unit: km, step: 0.008}
    - *four_ms
  clip: 2.17
  slices: [25, 125, 150]
  draws: 3
  judged_on: [[20, 30], [60, 124], [0, 256]]
  tuned_on: [[20, 32], [60, 140], [0, 256]]  # It has about the mean power of the whole cube.
  swept_on: [[20, 30], [60, 92], [0, 256]]
  rebuilt: The French model is rebuilt from its description, so it is like the paper's but not equal.

flat_avo:
  label: Flat AVO gather
  model: synthetics.flat_avo
  shape: [61, 151]
  noise: {level: 0.2, seed: 2020}  # The authors' draw is MATLAB's, so ours differs.
  axes: [*trace, *four_ms]
  clip: 1

folds:
  label: Folds
  model: synthetics.folds
  shape: [100, 161]
  noise: {level: 0.31622777, seed: 2020}  # a variance of 0.1
  axes: [*trace, *four_ms]
  clip: 0.8
  rebuilt: The folds are rebuilt from their description, so they are like the paper's but not equal.

synth0:
  label: Folded model
  field:
    path: optnoise/slope/synth0.rsf
    sha256: 349dd023f7c6d7f0cd726d51171d700e89caa7a129a919e24dad0bd66fa07983
    rms: 0.275
    likeness: synthetics.folds
  shape: [100, 161]
  axes: [*trace, {label: Time, unit: s, origin: 1, step: 0.02}]
  clip: 0.8

varying_events:
  label: Curved events
  model: synthetics.varying_events
  shape: [100, 251]
  noise: {level: 0.1, seed: 2020}
  axes: [*trace, *four_ms]
  clip: 1
  rebuilt: These traces and events are our own, made to be like the paper's.

field_sized:
  label: Field-sized cube
  model: synthetics.layered
  shape: [310, 266, 700]
  shrunk_to: [31, 66, 700]
  noise: {level: 0.7, seed: 1}
  axes: [{label: Line}, *trace, {label: Time, unit: s, step: 0.001}]
  stand_in: "STAND-IN: we have not found the field cube, so its times are measured on a generated one."

xline:
  label: Field line
  field:
    path: dipseis/field/xline.rsf
    sha256: 1a5f1c6bf066954de070669755d0b1c925ec3e711d1036c305f39b3752acfb57
    rms: 1.24
  shape: [310, 700]
  axes: [{label: Distance, unit: km, step: 0.03}, {label: Time, unit: s, step: 0.001}]
  clip: 1.5

elfgath:
  label: Prestack gather
  field:
    path: optnoise/prestack/elfgath.rsf
    sha256: 297b793ddaaece1e7219eeae8b5cd77c3301fd010ae2408b80a8ae38ce3ed523
    rms: 2380
  shape: [128, 800]
  axes: [{label: Half-offset, unit: km, origin: 0.05, step: 0.0125}, *four_ms]
  clip: 7000

field0:
  label: First post-stack section
  field:
    path: strsvd/fieldstrsvd/field0.rsf
    sha256: 287d06f39db671deaca6a10f66ca932c2a6767ce20efaf450b9f8cfeb3bf18f0
    rms: 0.102
  shape: [60, 194]
  axes: [*trace, {label: Depth, unit: km, origin: 0.925, step: 0.0125}]
  clip: 0.25
  stand_in: >-
    STAND-IN: the first 60 of the paper's 140 traces. The whole section is public, in a large file that
    we do not use.

image2d:
  label: Second post-stack section
  field:
    path: orthon/field/image2d.rsf
    sha256: b55f1e4b23e891c6440bc1a76ea7c774616e438e0657b0d7be72eb4efc09b60e
    rms: 0.185
  shape: [128, 512]
  axes: [*trace, *four_ms]
  clip: 0.5
  stand_in: "STAND-IN: another real section, because we have not found the paper's."

real3d:
  label: Field cube
  field:
    path: drr3d/matfun/real3d.bin
    sha256: ee8cd87bad3f9a43615fc0a7164b8a56563599e4fa1479b9e70be839599ef753
    rms: 0.113
  shape: [10, 100, 300]
  axes: [{label: Line}, {label: Trace}, *four_ms]
  clip: 0.25
  slices: [5, 50, 152]
  # The one public face of the paper's cube, `xline`, is about a third noise by rms.
  noise: {level: 0.04, seed: 1}
  stand_in: "STAND-IN: a small real cube with noise added, because we have not found the paper's."
