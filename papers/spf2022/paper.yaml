title: f-x-y streaming prediction filter (SPF)
citation: >-
  Liu, Y. and Zheng, Z. (2022). Noniterative f-x-y streaming prediction filtering for random noise
  attenuation on seismic data. IEEE Transactions on Geoscience and Remote Sensing, 60, 1-9.
authors: Liu and Zheng (2022)
link: https://www.reproducibility.org/RSF/book/jlu/fxyspfdenoi/paper_html/
recipes: https://github.com/ahay/src/blob/24dce85a3f6f4954f60452e7acdb03ab52a57809/book/jlu/fxyspfdenoi

account:
  claims: >-
    The paper claims that its streaming prediction filter (SPF) for cubes is as accurate as an iterative filter
    (f-x-y RNA), in a small part of the time and memory.
  checks:
    - {ours: cmp.tuned_fxy_rna, above: cmp.tuned_fxy_spf}
    - {ours: qdome_fxy.snr, above: qdome_rna.snr}
    - {ours: cmp_fxy.snr, above: cmp_rna.snr}
  figure: 4
  found: >-
    We recover all six published SNRs, four of them only by repeating two quirks of the authors' programs.
    We get {qdome_fxy.snr:.2f} dB on qdome, where the paper has 14.16. At the paper's settings the streaming filter has a
    higher SNR than RNA on both models, but those settings serve RNA badly. On qdome it has a longer filter than the
    text gives; with the text's it reaches {qdome_rna_text.snr:.1f} dB, not 5.925. With equal tuning on the CMP gather, RNA gives
    {cmp.tuned_fxy_rna:.1f} dB and the streaming filter {cmp.tuned_fxy_spf:.1f}. What the streaming filter saves is time and
    memory, as Table 1 shows.
  sureness: >-
    The two models have the authors' noise, sample for sample. Their curvelet transform is not ours.

# Settings are those of the authors' published recipes, which made the figures.
experiments:
  layout:
    function: papers.spf2022.diagrams.layout
    options: {length_x: 3, reach: 2, grid: [4, 6], side: 500}

  qdome_fx: &qdome_fx
    sources: ["qdome:45"]
    data: qdome
    method: fx_spf
    settings: {length_x: 4, lambda_f: 0.008, lambda_x: 0.06}
    timed: true
  qdome_rna: &qdome_rna
    sources: ["qdome:111"]
    data: qdome
    method: fxy_rna
    settings: {reach_x: 4, reach_y: 4, radius_f: 1, radius_x: 10, radius_y: 10, iterations: 30}
    timed: true
    slow: true
  qdome_fxy: &qdome_fxy
    sources: ["qdome:72", "qdome:80"]
    data: qdome
    method: fxy_spf
    settings: &qdome_settings {reach_x: 2, reach_y: 2, lambda_f: 0.008, lambda_x: 0.06, lambda_y: 0.06, warmup: 50}
    timed: true

  cmp_fx:
    sources: ["cmp:227"]
    data: cmp
    method: fx_spf
    settings: {length_x: 4, lambda_f: 1.0, lambda_x: 4.5}
    timed: true
  cmp_curvelet:
    sources: ["cmp/curvelet_denoise3d.py:63-68"]
    data: cmp
    method: curvelet
    settings: {keep: 0.1, threshold: hard}
    slow: true
  cmp_rna: &cmp_rna
    sources: ["cmp:294"]
    data: cmp
    method: fxy_rna
    settings: {reach_x: 2, reach_y: 2, radius_f: 1, radius_x: 7, radius_y: 7, iterations: 30}
    timed: true
  cmp_fxy: &cmp_fxy
    sources: ["cmp:263"]
    data: cmp
    method: fxy_spf
    settings: &cmp_settings {reach_x: 2, reach_y: 2, lambda_f: 1.0, lambda_x: 4.5, lambda_y: 4.5, warmup: 0}
    timed: true

  # The paper's λ suit its own cube. On the stand-in they are our defaults, from its noise.
  field_fx: &field_fx
    sources: ["real:25"]
    data: real3d
    method: fx_spf
    settings: {length_x: 4}
  field_emdpf:
    data: real3d
    method: fx_emdpf
    # 5 to 245 Hz, which at this cube's 4 ms is everything above 5 Hz.
    settings: {imfs: 3, length_x: 10, prewhitening: 1e-4, band_low: 0.04, band_high: 1.0}
  field_rna: &field_rna
    sources: ["real:142"]
    data: real3d
    method: fxy_rna
    settings: {reach_x: 2, reach_y: 2, radius_f: 1, radius_x: 10, radius_y: 10, iterations: 10}
    patches: {size: [310, 266, 140], overlap: 0.55}
  field_fxy: &field_fxy
    sources: ["real:54"]
    data: real3d
    method: fxy_spf
    settings: {reach_x: 2, reach_y: 2, warmup: 100}
  timed_fx: {<<: *field_fx, data: field_sized, timed: true}
  timed_rna: {<<: *field_rna, data: field_sized, timed: true}
  timed_fxy: {<<: *field_fxy, data: field_sized, timed: true}

  # For the findings.
  qdome_rna_float32:
    <<: [&float32 {function: papers.spf2022.discrepancies.float32_scale, timed: false}, *qdome_rna]
    inputs: {noisy: qdome.input}
  cmp_rna_float32: {<<: [*float32, *cmp_rna], inputs: {noisy: cmp.input}}
  cmp_live:
    data: cmp
    function: papers.spf2022.discrepancies.live_sample_snr
    inputs: {clean: cmp.clean, fx: cmp_fx.snr, rna: cmp_rna_float32.snr, fxy: cmp_fxy.snr}
  qdome_rna_text:
    <<: *qdome_rna
    settings: {reach_x: 2, reach_y: 2, radius_f: 1, radius_x: 10, radius_y: 10, iterations: 30}
  qdome_cold: {<<: &untimed {<<: *qdome_fxy, timed: false}, settings: {<<: *qdome_settings, warmup: 0}}
  cmp_warm: {<<: *cmp_fxy, timed: false, settings: {<<: *cmp_settings, warmup: 50}}
  qdome_fx_text: {<<: *qdome_fx, settings: {length_x: 5, lambda_f: 0.008, lambda_x: 0.06}}

  # These are ours, for the claims. Each changes one thing.
  qdome_raster: {label: f-x-y SPF on a raster path, <<: *untimed, settings: {<<: *qdome_settings, path: raster}}
  cmp_raster: {label: f-x-y SPF on a raster path, <<: *cmp_fxy, settings: {<<: *cmp_settings, path: raster}}
  qdome_no_f: {label: λf = 0, <<: *untimed, settings: {<<: *qdome_settings, lambda_f: 0}}
  cmp_no_f: {label: λf = 0, <<: *cmp_fxy, settings: {<<: *cmp_settings, lambda_f: 0}}
  qdome_no_y: {label: λy = 0, <<: *untimed, settings: {<<: *qdome_settings, lambda_x: 0.08485, lambda_y: 0}}
  qdome_large_f: {label: a large λf, <<: *untimed, settings: {<<: *qdome_settings, lambda_f: 0.06}}
  qdome_varying: {label: varying λ, <<: *untimed, settings: {<<: *qdome_settings, variation: 1}}
  qdome_twice: {label: filtered twice, <<: *untimed, function: papers.spf2022.behaviour.twice, inputs: {noisy: qdome.input}}
  qdome_lambda:
    function: papers.spf2022.behaviour.best_lambda
    inputs: {clean: qdome.clean}
    options: {part: [[30, 70], [55, 95]], sigma: &qdome_sigma 2.8343556e-4}
    method: fxy_spf
    settings: *qdome_settings
  qdome_start:
    function: papers.spf2022.behaviour.loss_at_the_start
    inputs: {clean: qdome.clean}
    options: {sigma: *qdome_sigma, traces: 10}
    method: fx_spf
    settings: {length_x: 4, lambda_f: 0.008, lambda_x: 0.06}

  growth_rna: &growth
    function: workflow.growth.measure
    options: {small: [16, 64, 128], large: [160, 64, 128]}
    timed: true
    method: fxy_rna
    settings: {reach_x: 2, reach_y: 2, radius_f: 1, radius_x: 10, radius_y: 10, iterations: 10}
  growth_spf:
    <<: *growth
    method: fxy_spf
    settings: {reach_x: 2, reach_y: 2, lambda_f: 20, lambda_x: 140, lambda_y: 140, warmup: 0}

# A streaming filter grows stronger with its λ, RNA with its radii, and curvelets as fewer are kept.
curves:
  qdome_fx: &two_lambdas {scale: [lambda_f, lambda_x], by: [0.1, 0.2, 0.5, 2]}
  qdome_rna: &radii {scale: [radius_x, radius_y], by: [0.5, 2]}
  qdome_fxy: &lambdas {scale: [lambda_f, lambda_x, lambda_y], by: [0.2, 0.5, 2, 4]}
  qdome_raster: *lambdas
  cmp_fx: *two_lambdas
  cmp_curvelet: {scale: [keep], by: [0.03, 0.1, 0.3]}
  cmp_rna: *radii
  cmp_fxy: *lambdas
  cmp_raster: *lambdas

figures:
  1:
    caption: >-
      The f-x streaming filter predicts a sample from the traces before it at the same frequency,
      and starts afresh along x at each frequency.
    size: [4.2, 3.2]
    panels:
      - {kind: stencil, show: layout.fx_taps, title: Taps, labels: [Trace shift, Frequency shift]}
      - {kind: path, show: layout.fx_path, title: Path, labels: [Trace, Frequency bin]}
  2:
    caption: >-
      The f-x-y streaming filter predicts a sample from the rectangle around it. In each frequency
      slice its path snakes, so the filter carries round every turn.
    size: [4.2, 3.4]
    panels:
      - {kind: stencil, show: layout.fxy_taps, title: Taps, labels: [Shift in x, Shift in y]}
      - {kind: path, show: layout.fxy_path, title: Path, labels: [Trace (x), Line (y)]}
  3:
    caption: The qdome model, and the same with Gaussian noise. It has curved beds and a fault.
    panels: [qdome.clean, qdome.input]
  4:
    caption: >-
      Qdome after each method (left) and what each removed (right). Look for the dome's flanks in (b), and
      for the noise that f-x-y RNA leaves in (c).
    panels: [qdome_fx.result, qdome_fx.removed, qdome_rna.result, qdome_rna.removed,
             qdome_fxy.result, qdome_fxy.removed]
  5:
    caption: The 3-D CMP gather, and the same with Gaussian noise. The axes are half-offsets; far events are steep.
    panels: [cmp.clean, cmp.input]
  6:
    caption: >-
      The CMP gather after each method (left) and what each removed (right). Look at the far offsets, which the
      f-x SPF loses. The curvelet threshold is hard, as the authors' is, but our transform is another.
      Their threshold keeps a tenth of the coefficients, which for ours is far too many.
    sources: ["cmp/curvelet_denoise3d.py:63-68"]
    panels: [cmp_fx.result, cmp_fx.removed, cmp_curvelet.result, cmp_curvelet.removed,
             cmp_rna.result, cmp_rna.removed, cmp_fxy.result, cmp_fxy.removed]
  7: {caption: "The field cube, whose noise Figures 8 to 11 should remove.", size: [6, 5.2], panels: [real3d.input]}
  8:
    caption: >-
      The field cube after the f-x streaming filter, with our default λ. Look for events in (b),
      most of all in the first traces, where the filter starts from zero.
    panels: [field_fx.result, {show: field_fx.removed, gain: 2}]
  9:
    caption: The field cube after f-x EMD prediction filtering. The paper finds fewer events in (b) than in Figure 8.
    panels: [field_emdpf.result, {show: field_emdpf.removed, gain: 2}]
  10:
    caption: The field cube after f-x-y RNA, in overlapping time windows. Look for dipping events in (b).
    panels: [field_rna.result, {show: field_rna.removed, gain: 2}]
  11:
    caption: >-
      The field cube after the f-x-y streaming filter, with our default λ. The paper finds (b) more
      random than in Figure 10.
    panels: [field_fxy.result, {show: field_fxy.removed, gain: 2}]

tables:
  1:
    caption: >-
      Cost, as published and as measured on 16 and then 160 lines of 64 × 128 samples. Growth is
      the exponent of the number of lines. Memory is the peak beyond input and output. Our streaming
      filter keeps one line of filters, not a slice, so its memory need not grow with the lines.
    columns: [Method, Published storage, Published cost, Time (s), Growth of time, Memory (MB),
              Growth of memory]
    rows:
      - [f-x-y RNA, O(Na Nf Nx Ny), O(Na Nf Nx Ny Niter),
         "{growth_rna.small_seconds:.2g} → {growth_rna.large_seconds:.2g}",
         "{growth_rna.seconds_exponent:z.2f}",
         "{growth_rna.small_megabytes:.1f} → {growth_rna.large_megabytes:.1f}",
         "{growth_rna.megabytes_exponent:z.2f}"]
      - [f-x-y SPF, O(Na Nx Ny), O(Na Nf Nx Ny),
         "{growth_spf.small_seconds:.2g} → {growth_spf.large_seconds:.2g}",
         "{growth_spf.seconds_exponent:z.2f}",
         "{growth_spf.small_megabytes:.1f} → {growth_spf.large_megabytes:.1f}",
         "{growth_spf.megabytes_exponent:z.2f}"]
  2:
    caption: >-
      SNR by eq. 17, and processor time. The published times are from another machine, so they get no verdict.
    across: quantity

numbers:
  - {<<: &snr {item: Table 2, quantity: SNR (dB), tolerance: 0.02}, published: 6.284, ours: qdome_fx.snr}
  - <<: *snr
    published: 5.925
    ours: qdome_rna.snr
    explained:
      by: qdome_rna_float32.snr
      note: Their solver rounds a long sum. With that error, ours is {qdome_rna_float32.snr:.3f}.
    sources: &rounding ["../../../user/fomels/Mclpf.c:30", "../../../user/fomels/Mclpf.c:85-98"]
  - {<<: *snr, published: 14.16, ours: qdome_fxy.snr}
  - <<: *snr
    published: 2.422
    ours: cmp_fx.snr
    explained:
      by: cmp_live.fx
      note: Their SNR skips the signal's zeros. So measured, ours is {cmp_live.fx:.3f}.
    sources: &zeros ["cmp:215-222", "../../../system/main/stack.c:267"]
  - <<: *snr
    published: 1.324
    ours: cmp_rna.snr
    explained:
      by: cmp_live.rna
      note: Skipping the zeros, and with their rounding, ours is {cmp_live.rna:.3f}.
    sources: *zeros
  - <<: *snr
    published: 2.544
    ours: cmp_fxy.snr
    explained:
      by: cmp_live.fxy
      note: Skipping the zeros, ours is {cmp_live.fxy:.3f}.
    sources: *zeros
  - <<: &time {item: Table 2, quantity: time (s)}
    published: 5.89
    ours: qdome_fx.seconds
  - {<<: *time, published: 823, ours: qdome_rna.seconds}
  - {<<: *time, published: 23.6, ours: qdome_fxy.seconds}
  - {<<: *time, published: 2.63, ours: cmp_fx.seconds}
  - {<<: *time, published: 153, ours: cmp_rna.seconds}
  - {<<: *time, published: 9.26, ours: cmp_fxy.seconds}
  - {<<: *time, published: 87.9, ours: timed_fx.seconds}
  - {<<: *time, published: 1520, ours: timed_rna.seconds}
  - {<<: *time, published: 137, ours: timed_fxy.seconds}
  - {item: Discussion, method: fxy_spf, quantity: filter storage (MB), published: 50, ours: layout.spf_megabytes,
     tolerance: 5, note: "This is arithmetic, not a measurement. The paper's \"about 50\" has one digit."}

claims:
  - {item: Abstract, text: "The snaking path improves the result; here on qdome.", of: qdome_fxy, against: qdome_raster, about: signal}
  - {item: Abstract, text: "The snaking path improves the result; here on the CMP gather.", of: cmp_fxy, against: cmp_raster, about: signal}
  - {item: Introduction, text: "The constraint along frequency makes the filter more accurate; here on qdome.",
     of: qdome_fxy, against: qdome_no_f, about: quality}
  - {item: Introduction, text: "The constraint along frequency reduces artefacts; here on the CMP gather.",
     of: cmp_fxy, against: cmp_no_f, about: artefacts}
  - {item: Introduction, text: "The constraint along y makes the filter more accurate.",
     of: qdome_fxy, against: qdome_no_y, about: quality, note: "Without it, λx takes its weight, so that λ is the same."}
  - {item: Theory, text: "The λ may follow a smooth version of the data (eq. 9-10).",
     of: qdome_varying, against: qdome_fxy, about: quality, as_good: true,
     note: The paper only suggests this. Our λ are in proportion to the amplitude around each sample.}
  - {item: Theory, text: "A good λ lies below ten times the largest norm of a sample's neighbours.",
     ours: qdome_lambda.best, below: qdome_lambda.bound, quantity: λ of the best SNR}
  - item: Theory
    text: λx² should have the order of magnitude of the neighbours' power.
    checks:
      - {<<: &order {near: 0, within: 1}, ours: qdome_lambda.orders_above_mean, quantity: powers of ten above the mean power}
      - {<<: *order, ours: qdome_lambda.orders_above_strongest, quantity: powers of ten above that of the strongest frequency}
  - {item: Theory, text: "λf should be smaller than λx and λy.", of: qdome_fxy, against: qdome_large_f, about: quality}
  - {item: Theory, text: "With every λ zero the filter is unconstrained, and with every λ infinite it never changes.",
     untestable: It follows from eq. 14.}
  - {item: Theory, text: "Filtering twice removes more noise than filtering once.",
     of: qdome_twice, against: qdome_fxy, about: noise, trade_off: true}
  - {item: Theory, text: "Filtering once keeps more signal than filtering twice.",
     of: qdome_fxy, against: qdome_twice, about: signal, trade_off: true}
  - item: Table 1
    text: Each method's time grows in proportion to the lines.
    checks:
      - {<<: &linear {near: 1, within: 0.5}, ours: growth_rna.seconds_exponent, quantity: exponent of f-x-y RNA}
      - {<<: *linear, ours: growth_spf.seconds_exponent, quantity: exponent of the f-x-y SPF}
    note: A measured exponent is rounded to the nearest whole number.
  - {item: Table 1, text: "The f-x-y SPF stores less than f-x-y RNA.",
     ours: growth_spf.large_megabytes, below: growth_rna.large_megabytes, quantity: memory (MB)}
  - item: Figure 4
    text: The f-x SPF removes most of the random noise.
    checks: [{ours: qdome_fx.mean_random_error, below: 50}]
    note: Most means more than half.
  - {item: Figure 4, text: "On qdome, f-x-y RNA keeps more detail than the f-x SPF.",
     of: qdome_rna, against: qdome_fx, about: signal, trade_off: true}
  - {item: Figure 4, text: "On qdome, the f-x-y SPF keeps signal better than the f-x SPF.",
     of: qdome_fxy, against: qdome_fx, about: signal}
  - {item: Figure 4, text: "On qdome, the f-x-y SPF is faster than f-x-y RNA with the same taps.",
     ours: qdome_fxy.times, below: qdome_rna_text.times}
  - {item: Figure 4, text: "On qdome, the f-x SPF is faster than f-x-y RNA.", ours: qdome_fx.times, below: qdome_rna_text.times}
  - {item: Figure 6, text: "On the CMP gather, f-x-y RNA protects more signal than the f-x SPF.",
     of: cmp_rna, against: cmp_fx, about: signal, trade_off: true,
     note: &unnamed "The paper names no rival here. We take the one that its Table 2 also has."}
  - {item: Figure 6, text: "The f-x SPF removes more noise than f-x-y RNA.", of: cmp_fx, against: cmp_rna, about: noise, trade_off: true,
     note: *unnamed}
  - {item: Figure 6, text: "The f-x-y SPF recovers the curved events about as well as f-x-y RNA.",
     of: cmp_fxy, against: cmp_rna, about: signal, as_good: true, sources: ["cmp:255"],
     cases: [{when: "with the warm-up that the recipe has", of: cmp_warm, against: cmp_rna},
             {when: "if recovery is measured by the SNR, as in Table 2",
              checks: [{ours: cmp_fxy.mean_snr, above: cmp_rna.mean_snr}]}]}
  - {item: Figure 6, text: "On the CMP gather, the f-x-y SPF is faster than f-x-y RNA.", ours: cmp_fxy.times, below: cmp_rna.times}
  - {item: Figure 8, text: "The f-x SPF loses signal at the start of each line; here on qdome.",
     ours: qdome_start.first, above: qdome_start.last, quantity: "signal lost in ten traces, filtered first and last (%)"}
  - {item: Figure 9, text: "f-x EMDPF keeps signal better than the f-x SPF.", of: field_emdpf, against: field_fx, about: signal,
     note: "The measure follows the layers. It misses steep events."}
  - {item: Figure 10, text: "Each filter improves the continuity of the field cube's events.",
     untestable: "It is judged by eye, on a cube that we do not have."}
  - {item: Figure 11, text: "On the field cube, the f-x-y SPF keeps signal better than the f-x SPF.",
     of: field_fxy, against: field_fx, about: signal}
  - {item: Figure 11, text: "What the f-x-y SPF removes is more random than what f-x-y RNA removes.",
     of: field_fxy, against: field_rna, about: signal}
  - {item: Discussion, text: "f-x-y RNA's filters take over 23 GB for a cube of side 500.",
     ours: layout.rna_gigabytes, above: 23, quantity: filter storage (GB), note: "This is arithmetic, not a measurement."}
  - {item: Discussion, text: "At that size, RNA spends more time moving data than computing.",
     untestable: It depends on the program and the machine.}
  - {item: Discussion, text: "A t-x filter cannot predict slopes beyond its length, and an f-x filter can.",
     untestable: "It follows from the filters' shapes, and the paper runs no t-x filter."}
  - {item: Conclusions, text: "The f-x-y SPF is about as accurate as f-x-y RNA; here on qdome.",
     of: qdome_fxy, against: qdome_rna, about: quality, as_good: true}

findings:
  - title: Table 2's CMP row is not the SNR of eq. 17
    text: >-
      Eq. 17 gives {cmp_fx.snr:.3f}, {cmp_rna.snr:z.3f} and {cmp_fxy.snr:.3f} dB, where the table has
      2.422, 1.324 and 2.544. Averaging the signal's power over its non-zero samples only, which are
      {cmp_live.percent:.2f}% of this gather, adds {cmp_live.offset:.3f} dB to all three. With RNA's rounding error
      too, ours become {cmp_live.fx:.3f}, {cmp_live.rna:.3f} and {cmp_live.fxy:.3f}. The offset is the same for every
      method, so it changes no ranking.
    sources: *zeros
    checks:
      - {ours: cmp_live.fx, near: 2.422, within: 0.02}
      - {ours: cmp_live.rna, near: 1.324, within: 0.02}
      - {ours: cmp_live.fxy, near: 2.544, within: 0.02}
  - title: A rounding error explains the RNA values
    text: >-
      The solver divides by the rms of all shifted copies of the data. One float32 running total loses
      {cmp_rna_float32.percent_lost:.1f}% of that sum on the CMP and {qdome_rna_float32.percent_lost:.0f}%
      on qdome. This moves the SNR from {cmp_rna.snr:z.3f} to {cmp_rna_float32.snr:.3f} dB on the CMP, and
      from {qdome_rna.snr:.3f} to {qdome_rna_float32.snr:.3f} dB on qdome, where the paper has 5.925. Without
      the error, RNA is above the f-x SPF's {qdome_fx.snr:.3f} dB there, and not below it as in Table 2.
    sources: *rounding
    checks:
      - {ours: qdome_rna_float32.snr, near: 5.925, within: 0.02}
      - {ours: qdome_rna.snr, above: qdome_fx.snr}
  - title: The recipe gives RNA 9 × 9 taps on qdome, not the text's 5 × 5
    text: >-
      So its row is not like for like with the 5 × 5 streaming filter. With 9 × 9 taps RNA gives
      {qdome_rna.snr:.2f} dB in {qdome_rna.seconds:.1f} s; with the text's it gives
      {qdome_rna_text.snr:.2f} dB in {qdome_rna_text.seconds:.1f} s.
    sources: ["qdome:111"]
  - title: The recipes have a warm-up that the text does not mention
    text: >-
      On qdome the filter first runs over 50 mirrored lines, and we then get {qdome_fxy.snr:.2f} dB. Started
      from zero, as the text has it, the filter gives {qdome_cold.snr:.2f} dB. The CMP's recipe has the same
      warm-up, which gives {cmp_warm.snr:.2f} dB, but its published value fits the run without one,
      {cmp_fxy.snr:.2f} dB.
    sources: ["qdome:72", "cmp:255"]
  - title: The recipes give the f-x SPF 4 taps, and the text 5
    text: >-
      The text may count the predicted trace. Over fresh draws on qdome, 4 taps give {qdome_fx.mean_snr:.2f} dB and 5
      give {qdome_fx_text.mean_snr:.2f}.
    sources: ["qdome:45", "cmp:227", "real:25"]

contests:
  - {data: qdome, proposed: fxy_spf, baselines: [fx_spf, fxy_rna]}
  - {data: cmp, proposed: fxy_spf, baselines: [fx_spf, curvelet, fxy_rna]}
