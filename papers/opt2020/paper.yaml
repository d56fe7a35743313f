title: Plane-wave orthogonal polynomial transform (OPT)
citation: >-
  Chen, Y., Huang, W., Zhou, Y., Liu, W. and Zhang, D. (2020). Plane-wave orthogonal polynomial
  transform for amplitude-preserving noise attenuation. Geophysical Journal International, 222(3),
  1789-1804.
authors: Chen and others (2020)
link: https://doi.org/10.1093/gji/ggaa188
recipes: https://github.com/chenyk1990/reproducible_research/blob/795d2e2217f21261a0372abc5f503a1d6b601fc6/optnoise

account:
  claims: >-
    The paper claims that the orthogonal polynomial transform (OPT), which fits a few polynomials along flattened
    events, keeps changes of amplitude better than rank reduction (KL filtering) and other filters.
  checks:
    - {ours: lead.over_rank_2, above: 0}
  figure: 7
  found: >-
    Table 1 replicates: at its lowest noise OPT gives {sweep_opt.snr_1:.1f} dB and KL
    {sweep_kl.snr_1:.1f}. With the rank that suits the gather, KL reaches {sweep_kl_rank_2.snr_1:.1f} dB, so the
    lead is real but smaller: {lead.over_rank_2:.1f} dB. The lead with every method tuned differs again, because it is for twice that noise,
    and both methods may then use windows and a band. The test needs no flattening. The field results come from other slopes, another
    flattening and more terms than the text describes, so they do not test Algorithm 1 as printed.
  sureness: >-
    We are sure of Table 1. Our slopes and splines are not the authors', so we pass no verdict on the values from field data.

# Settings are those of the authors' published recipes, but where a comment says that they are ours.
experiments:
  predicted: &predicted
    data: varying_events
    function: papers.opt2020.continuation.predict
    inputs: {events: varying_events.clean}
    options: {sigma: 0, seed: 2020, interval: 0.004, steepest: 0.8}
  predicted_noisy: {<<: *predicted, options: {sigma: 0.15, seed: 2020, interval: 0.004, steepest: 0.8}}
  amplitudes:
    data: varying_events
    function: papers.opt2020.continuation.keep_amplitudes
    inputs: {events: varying_events.clean}

  # PWD gets a low-pass at 10 Hz, and Hilbert one at 5 Hz with more smoothing. The first seed is theirs.
  slopes:
    data: synth0
    function: papers.opt2020.slopes.moved_by_noise
    inputs: {clean: synth0.input}
    options:
      variance: 0.1
      seeds: &seeds [201415, 1, 2, 3, 4]
      pwd: &light {low_pass: 0.2, radius_t: 10, radius_x: 10}
      hilbert: &heavy {low_pass: 0.1, radius_t: 20, radius_x: 10}
    sources: ["slope:14", "slope:18", "slope:21-28"]
  # Ours: the same on folds whose slopes are known, at the paper's noise and in stronger noise.
  errors: &errors
    data: folds
    function: papers.opt2020.slopes.errors_on_folds
    inputs: {clean: folds.clean}
    options: &treatments {variance: 0.1, seeds: *seeds, light: *light, heavy: *heavy}
  errors_strong: {<<: *errors, options: {<<: *treatments, variance: 1}}
  errors_stronger: {<<: *errors, options: {<<: *treatments, variance: 3}}

  avo_kl: {data: flat_avo, method: kl, settings: {rank: 3}, timed: true, sources: ["flat:60"]}
  avo_opt: {data: flat_avo, method: opt, settings: {terms: 2}, timed: true}
  avo_trace:
    data: flat_avo
    function: papers.opt2020.avo.one_trace
    inputs: {clean: flat_avo.clean, noisy: flat_avo.input, kl: avo_kl.result, opt: avo_opt.result}
    options: {number: 20, interval: 0.004}
  sweep_input: &sweep
    function: papers.opt2020.avo.sweep
    inputs: {clean: flat_avo.clean}
    options: {draws: 100}
  sweep_kl: {<<: *sweep, method: kl, settings: {rank: 3}, sources: ["flat:60"]}
  sweep_opt: {<<: *sweep, method: opt, settings: {terms: 2}}
  sweep_kl_rank_2: {<<: *sweep, method: kl, settings: {rank: 2}}
  sweep_variance: {<<: *sweep, options: {draws: 100, level_is_variance: true}}
  lead:
    function: papers.opt2020.avo.leads
    inputs: {opt: sweep_opt.snrs, kl: sweep_kl.snrs, kl_rank_2: sweep_kl_rank_2.snrs}
  leads:
    function: papers.opt2020.avo.leads_by_draw
    inputs: {opt: sweep_opt.table, kl: sweep_kl.table, noisy: sweep_input.table}
  trace_kl: &trace_error
    function: papers.opt2020.avo.trace_error
    inputs: {clean: flat_avo.clean}
    options: {sigma: 0.2, number: 20, draws: 20}
    method: kl
    settings: {rank: 3}
  trace_opt: {<<: *trace_error, method: opt, settings: {terms: 2}}

  # Ours: Algorithm 1 as printed, where the truth is known.
  events_printed: {data: varying_events, method: plane_wave_opt, settings: &printed {terms: 3, slope: hilbert, flatten: continuation, reference: first}}
  events_recipe: {data: varying_events, method: plane_wave_opt, settings: {terms: 3}}
  events_kl: &events_kl
    data: varying_events
    function: papers.opt2020.flattened.as_printed
    inputs: {noisy: varying_events.input}
    method: kl
    settings: {rank: 3}
  events_kl_smooth: {<<: *events_kl, label: KL after smooth slopes, options: *heavy}
  events_smooth: {<<: *events_kl, label: OPT after smooth slopes, options: *heavy, method: opt, settings: {terms: 3}}
  avo_opt_3: {data: flat_avo, method: opt, settings: {terms: 3}}

  gather: &round_trip
    sources: ["prestack:14"]
    data: elfgath
    function: papers.opt2020.flattened.round_trip
    inputs: {section: elfgath.input}
    options: {radius: 10, reference: 0}
  gather_eq14: {<<: *round_trip, options: {radius: 10, reference: 0, by: continuation}}
  gather_emd:
    <<: &gather
      data: elfgath
      function: papers.opt2020.flattened.filter_flat
      inputs: {flat: gather.flat, slope: gather.slope, reference: gather.reference}
    method: fx_emd
    settings: {imfs: 1, band_low: 0.04, band_high: 0.96}  # 5 to 120 Hz
  gather_kl: {<<: *gather, method: kl, settings: {rank: 20}, sources: ["prestack:120"]}
  gather_opt: {<<: *gather, method: opt, settings: {terms: 20}, sources: ["prestack:105-106"]}
  gather_opt_text: {<<: *gather, method: opt, settings: {terms: 3}}
  gather_printed:
    data: elfgath
    method: plane_wave_opt
    settings: *printed
  boxes:
    function: papers.opt2020.looks.in_boxes
    inputs: {slope: gather.slope, emd: gather_emd.result, kl: gather_kl.result, opt: gather_opt.result}
    options:
      boxes: {a: &a [5, 250, 25, 200], b: &b [30, 550, 25, 200], c: &c [75, 550, 25, 200], d: &d [30, 25, 25, 200]}
  flat_box:
    function: papers.opt2020.looks.in_boxes
    inputs: {emd: gather_emd.flat, kl: gather_kl.flat, opt: gather_opt.flat}
    options: {boxes: {e: &e [36, 350, 33, 101]}}  # offsets of 1000 to 1800 m, and 1.4 to 1.8 s
    sources: ["prestack:194"]
  clipped:
    data: elfgath
    function: papers.opt2020.flattened.clip_band
    inputs: {emd: gather_emd.removed, kl: gather_kl.removed, opt: gather_opt.removed}
    options: {samples: [287, 321], percentile: 80}
  gather_more:
    data: elfgath
    function: papers.opt2020.flattened.percent_more
    inputs: {opt: gather_opt.removed_rms, kl: gather_kl.removed_rms, emd: gather_emd.removed_rms}
  clipped_more:
    data: elfgath
    function: papers.opt2020.flattened.percent_more
    inputs: {opt: clipped.opt, kl: clipped.kl, emd: clipped.emd}

  # Ours: the middle trace as reference, and 9 terms for 60 traces as the paper has 20 for 140.
  stack:
    sources: ["postack:7", "postack:20"]
    data: field0
    function: papers.opt2020.flattened.round_trip
    inputs: {section: field0.input}
    options: {radius: 15, reference: 30}
  stack_emd:
    <<: &stack
      data: field0
      function: papers.opt2020.flattened.filter_flat
      inputs: {flat: stack.flat, slope: stack.slope, reference: stack.reference, lost: stack.lost}
      sources: ["postack:86-87"]
    method: fx_emd
    settings: {imfs: 1, band_low: 0.04, band_high: 0.96}
  stack_kl: {<<: *stack, method: kl, settings: {rank: 9}}
  stack_opt: {<<: *stack, method: opt, settings: {terms: 9}, sources: ["postack:86-87", "postack:119-120"]}
  stack_box:
    function: papers.opt2020.looks.in_boxes
    inputs: {emd: stack_emd.flat, kl: stack_kl.flat, opt: stack_opt.flat}
    options: {boxes: {all: [0, 0, 60, 194]}}
  stack_more:
    data: field0
    function: papers.opt2020.flattened.percent_more
    inputs: {opt: stack_opt.removed_rms, kl: stack_kl.removed_rms, emd: stack_emd.removed_rms}

  # Ours: the section is a stand-in, so the baselines run at their defaults, and then more gently.
  image_decon: {data: image2d, method: fx_decon}
  image_ssa: {data: image2d, method: fx_ssa}
  image_opt: {data: image2d, method: plane_wave_opt, settings: {terms: 20, radius_t: 20, radius_x: 20}}
  gentle_decon: {data: image2d, method: fx_decon, settings: {length_x: 8, window_x: 32}}
  gentle_ssa: {data: image2d, method: fx_ssa, settings: {rank: 4}}
  similarity:
    data: image2d
    function: papers.opt2020.flattened.similarities
    inputs: &images
      {noisy: image2d.input, decon: image_decon.result, ssa: image_ssa.result, opt: image_opt.result}
  kept:
    data: image2d
    function: papers.opt2020.looks.spectral_shares
    inputs: *images
    options: {interval: 0.004}
  image_more:
    data: image2d
    function: papers.opt2020.flattened.percent_more
    inputs: {opt: image_opt.removed_rms, ssa: gentle_ssa.removed_rms, decon: gentle_decon.removed_rms}

# Both methods grow stronger as they keep fewer terms.
curves:
  avo_kl: {scale: [rank], by: [0.33, 0.67, 1.33, 2]}
  avo_opt: {scale: [terms], by: [0.5, 1.5, 2, 3, 5]}
  events_kl: &ranks {scale: [rank], by: [0.33, 0.67, 1.67]}
  events_printed: &terms {scale: [terms], by: [0.33, 0.67, 1.67, 3]}
  events_kl_smooth: *ranks
  events_smooth: *terms

figures:
  1:
    caption: >-
      One trace is continued along curved slopes by eq. 14, and each trace is continued back. The events in (d)
      should be flat, and the two curves in (e) should coincide.
    <<: &five {columns: 3, size: [3.5, 3.3]}
    panels:
      - {<<: &start {window: [0, 0, 10, 251], title: The start; first ten traces}, show: predicted.start}
      - {<<: &slope {colours: RdBu_r, scale: Samples per trace, clip: 0.8}, show: predicted.slope, title: Slopes}
      - {show: predicted.gather, title: Predicted gather}
      - {show: predicted.flat, title: Flattened again}
      - {<<: &trace {kind: curves, title: The first and last traces of (d), labels: [Time (s), Amplitude]},
         show: {First: predicted.trace, Last: predicted.returned}, against: predicted.time}
  2:
    caption: >-
      The same from a noisy trace. Continuation carries the noise along as if it were signal. In ours, eq. 14
      moves the highest frequencies further than the events, and some leave the record.
    <<: *five
    panels:
      - {<<: *start, show: predicted_noisy.start}
      - {<<: *slope, show: predicted_noisy.slope, title: Slopes}
      - {show: predicted_noisy.gather, title: Predicted gather}
      - {show: predicted_noisy.flat, title: Flattened again}
      - {<<: *trace, show: {First: predicted_noisy.trace, Last: predicted_noisy.returned}, against: predicted_noisy.time}
  3:
    caption: Three curved events, flattened by continuation. Each should keep its change of amplitude along x.
    panels:
      - {show: varying_events.clean, title: Curved}
      - {show: amplitudes.flat, title: "Flattened; peaks change by at most {amplitudes.peak_change_percent:.1f}%"}
  4:
    caption: >-
      Slopes of folded beds. Compare (d) and (e) with (c). Both estimates follow a low-pass filter, and the Hilbert one has
      the stronger filter and more smoothing. Panel (f) is ours. A title gives the rms by which the noise moves that
      estimate from its own result on clean data, as a mean of five draws. The pictures are of the first draw.
    sources: ["slope:18", "slope:21-28"]
    columns: 3
    size: [3.9, 3.4]
    panels:
      - {show: synth0.input, title: Clean}
      - {show: slopes.noisy, title: Noisy}
      - {<<: &dip {colours: RdBu_r, scale: Samples per trace, clip: 2}, show: slopes.pwd_clean, title: "PWD, clean"}
      - {<<: *dip, show: slopes.hilbert, title: "Hilbert, noisy: moved by {slopes.hilbert_moves:.3f}"}
      - {<<: *dip, show: slopes.pwd, title: "PWD, noisy: moved by {slopes.pwd_moves:.3f}"}
      - {<<: *dip, show: slopes.hilbert_clean, title: "Hilbert, clean"}
  5:
    caption: >-
      Flat events with strong changes of amplitude, after KL filtering of rank 3 and OPT with 2 terms. Every
      second trace is drawn. Look at how evenly the amplitudes change along each event in (b) and (c).
    columns: 3
    size: [3.7, 3.5]
    panels:
      - {<<: &wiggle {kind: wiggle, clip: 0.7}, show: flat_avo.clean}
      - {<<: *wiggle, show: avo_kl.result}
      - {<<: *wiggle, show: avo_opt.result}
      - {<<: *wiggle, show: flat_avo.input}
      - {<<: *wiggle, show: avo_kl.removed}
      - {<<: *wiggle, show: avo_opt.removed}
  6:
    caption: >-
      Trace 20 of each gather in Figure 5 against the clean trace, whole (left) and at the second event (right).
      The nearer a curve is to the black one, the better.
    size: [4.8, 2.2]
    pens: &pens [Clean, Input, KL, OPT]
    panels:
      - &noisy {<<: &whole {kind: curves, against: avo_trace.time, labels: [Time (s), Amplitude]},
                title: Input, show: {Clean: avo_trace.clean, Input: avo_trace.noisy}}
      - {<<: [&second {limits: [0.16, 0.24]}, *noisy]}
      - &kl {<<: *whole, title: KL, show: {Clean: avo_trace.clean, KL: avo_trace.kl}}
      - {<<: [*second, *kl]}
      - &opt {<<: *whole, title: OPT, show: {Clean: avo_trace.clean, OPT: avo_trace.opt}}
      - {<<: [*second, *opt]}
  7:
    caption: >-
      SNR against the level of the noise. The curves are our means of 100 draws, and the rings are the paper's
      Table 1. Each ring should lie on its curve.
    size: [6.5, 4.4]
    pens: *pens
    panels:
      - kind: curves
        show: {Input: sweep_input.snrs, KL: sweep_kl.snrs, OPT: sweep_opt.snrs}
        published: {Input: sweep_input, KL: sweep_kl, OPT: sweep_opt}
        against: sweep_input.levels
        labels: [Standard deviation of the noise, SNR (dB)]
  8:
    caption: >-
      The prestack gather, and three filters applied to it while flattened. Look at the speckle between the
      deep events. Figures 10 to 13 enlarge the boxes.
    size: &tall [4.4, 4.8]
    panels:
      - {<<: &boxed {boxes: {A: *a, B: *b, C: *c, D: *d}}, show: elfgath.input}
      - {<<: *boxed, show: gather_emd.result}
      - {<<: *boxed, show: gather_kl.result}
      - {<<: *boxed, show: gather_opt.result}
  9:
    caption: >-
      What each filter removed from the gather, amplified. An event here is lost signal.
    on_real_data: >-
      Ours shows the strong reflection near 1.2 s in every panel, because we do not clip that band as the recipe does.
    sources: ["prestack:144-172"]
    columns: 3
    size: [3.6, 4.8]
    panels:
      - {show: gather_emd.removed, gain: 2, title: "f-x EMD: rms {gather_emd.removed_rms:.0f}"}
      - {show: gather_kl.removed, gain: 2, title: "KL: rms {gather_kl.removed_rms:.0f}"}
      - {show: gather_opt.removed, gain: 2, title: "OPT: rms {gather_opt.removed_rms:.0f}"}
  10:
    caption: Box A of Figure 8, enlarged. The paper finds noise left in (c), and (d) the most coherent.
    <<: &zoom {columns: 4, size: [2.6, 4]}
    panels:
      - {window: *a, show: elfgath.input}
      - {window: *a, show: gather_emd.result}
      - {window: *a, show: gather_kl.result}
      - {window: *a, show: gather_opt.result}
  11:
    caption: Box B of Figure 8, enlarged. The paper finds (d) the cleanest.
    <<: *zoom
    panels:
      - {window: *b, show: elfgath.input}
      - {window: *b, show: gather_emd.result}
      - {window: *b, show: gather_kl.result}
      - {window: *b, show: gather_opt.result}
  12:
    caption: Box C of Figure 8, enlarged. Look at how amplitudes change with offset, which (d) should keep.
    <<: *zoom
    panels:
      - {window: *c, show: elfgath.input}
      - {window: *c, show: gather_emd.result}
      - {window: *c, show: gather_kl.result}
      - {window: *c, show: gather_opt.result}
  13:
    caption: >-
      Box D of Figure 8, enlarged. In the paper's gather it lies in the mute, where any energy is an artefact. The
      paper finds some in (b) and (c), and almost none in (d). The top row has the recipe's clip, and the bottom row,
      which is ours, is amplified.
    sources: [prestack]
    columns: 4
    size: [2.6, 3.4]
    panels:
      - {window: *d, show: elfgath.input}
      - {window: *d, show: gather_emd.result}
      - {window: *d, show: gather_kl.result}
      - {window: *d, show: gather_opt.result}
      - {window: *d, gain: 10, show: elfgath.input}
      - {window: *d, gain: 10, show: gather_emd.result}
      - {window: *d, gain: 10, show: gather_kl.result}
      - {window: *d, gain: 10, show: gather_opt.result}
  14:
    caption: >-
      The gather is flattened by one warp of each trace, and unflattened. Both errors are amplified alike. The last
      row is ours: the same by the paper's eq. 14, which loses the highest frequencies.
    size: [4.4, 4.2]
    panels:
      - elfgath.input
      - {show: gather.flat, title: Flattened}
      - {show: gather.back, title: "Unflattened, SNR {gather.round_trip_snr:.1f} dB"}
      - {<<: &error {window: [20, 480, 90, 140], gain: 50}, show: gather.lost, title: "Error, enlarged"}
      - {show: gather_eq14.back, title: "Unflattened by eq. 14, SNR {gather_eq14.round_trip_snr:.1f} dB"}
      - {<<: *error, show: gather_eq14.lost, title: "Error of eq. 14, enlarged"}
  15:
    caption: The gather's slopes, by plane-wave destruction. They should be smooth, and follow the events of Figure 14.
    size: [5.4, 5]
    panels: [{<<: *dip, show: gather.slope, title: ""}]
  16:
    caption: The three filters in the flattened domain, where events should run level. Figure 17 enlarges the box.
    size: *tall
    panels:
      - {<<: &flat_box {boxes: {E: *e}}, show: gather.flat, title: Input}
      - {<<: *flat_box, show: gather_emd.flat}
      - {<<: *flat_box, show: gather_kl.flat}
      - {<<: *flat_box, show: gather_opt.flat}
  17:
    caption: Box E of Figure 16, enlarged. The paper finds (d) the smoothest.
    sources: ["prestack:194"]
    panels:
      - {window: *e, show: gather.flat, title: Input}
      - {window: *e, show: gather_emd.flat}
      - {window: *e, show: gather_kl.flat}
      - {window: *e, show: gather_opt.flat}
  18:
    caption: >-
      The first post-stack section, and three filters applied to it while flattened. Look at the continuity of the
      dipping events. What flattening loses in the corners is added back, as in the recipe.
    sources: ["postack:86-87"]
    panels: [field0.input, stack_emd.result, stack_kl.result, stack_opt.result]
  19:
    caption: The same in the flattened domain. The paper finds (d) the smoothest along the events, and (b) the least.
    panels: [{show: stack.flat, title: Input}, stack_emd.flat, stack_kl.flat, stack_opt.flat]
  20:
    caption: The second post-stack section, and three results. Figure 21 shows better how they differ.
    panels: [image2d.input, image_decon.result, image_ssa.result, image_opt.result]
  21:
    caption: >-
      What each method removed from the second section. An event here is lost signal.
    on_real_data: >-
      On this stand-in, what OPT removes is the most coherent of the three, which is not what the paper finds on its section.
    <<: &three {columns: 3, size: [3.7, 3.9]}
    panels:
      - {show: image_decon.removed, gain: 2, title: "f-x deconvolution: rms {image_decon.removed_rms:.3f}"}
      - {show: image_ssa.removed, gain: 2, title: "f-x SSA: rms {image_ssa.removed_rms:.3f}"}
      - {show: image_opt.removed, gain: 2, title: "Plane-wave OPT: rms {image_opt.removed_rms:.3f}"}
  22:
    caption: >-
      The f-k spectra of Figure 20, in dB below the input's peak. Signal lies near zero wavenumber. Look at the
      energy left at the edges.
    panels:
      - {kind: fk, show: image2d.input}
      - {kind: fk, show: image_decon.result}
      - {kind: fk, show: image_ssa.result}
      - {kind: fk, show: image_opt.result}
  23:
    caption: >-
      Local similarity of each result with what it removed. The paper reads bright patches as lost signal. This
      measure also counts noise that was only turned down, and misses an event that went whole, so read it beside Figure 21.
    <<: *three
    panels:
      - {<<: &alike {colours: viridis, scale: Similarity, clip: [0, 0.7]},
         show: similarity.decon, title: "f-x deconvolution: mean {image_decon.leakage:.3f}"}
      - {<<: *alike, show: similarity.ssa, title: "f-x SSA: mean {image_ssa.leakage:.3f}"}
      - {<<: *alike, show: similarity.opt, title: "Plane-wave OPT: mean {image_opt.leakage:.3f}"}
  24:
    caption: >-
      The mean amplitude spectra of Figure 20. A curve near the input's has kept more. The paper's signal lies
      from 20 to 60 Hz; nine tenths of this section's energy lies from {kept.low:.0f} to {kept.high:.0f} Hz.
    size: [7, 4]
    panels:
      - kind: spectra
        show: {Input: image2d.input, f-x deconvolution: image_decon.result, f-x SSA: image_ssa.result,
               Plane-wave OPT: image_opt.result}
  25:
    caption: >-
      The second section with both baselines set to remove less (top), and what each removed (bottom). The paper
      compares the rms where no panel shows events.
    on_real_data: On this stand-in (f) does show them, so its larger rms is not all noise.
    <<: *three
    panels:
      - gentle_decon.result
      - gentle_ssa.result
      - image_opt.result
      - {show: gentle_decon.removed, gain: 2, title: "Removed: rms {gentle_decon.removed_rms:.3f}"}
      - {show: gentle_ssa.removed, gain: 2, title: "Removed: rms {gentle_ssa.removed_rms:.3f}"}
      - {show: image_opt.removed, gain: 2, title: "Removed: rms {image_opt.removed_rms:.3f}"}

tables:
  1:
    caption: >-
      SNR on the flat AVO gather. The paper has one draw of MATLAB's noise and ours is the mean of 100, so they differ
      a little. The tolerance is three standard deviations of our draws.
    across: method

numbers:
  - {<<: &level_1 {item: Table 1, quantity: SNR at noise 0.1 (dB)}, method: input, result: "",
     published: 2.60, ours: sweep_input.snr_1, tolerance: sweep_input.spread_1}
  - {<<: *level_1, result: KL in Table 1, published: 13.08, ours: sweep_kl.snr_1, tolerance: sweep_kl.spread_1}
  - {<<: *level_1, result: OPT in Table 1, published: 17.58, ours: sweep_opt.snr_1, tolerance: sweep_opt.spread_1}
  - {<<: &level_2 {item: Table 1, quantity: SNR at noise 0.2 (dB)}, method: input, result: "",
     published: -3.42, ours: sweep_input.snr_2, tolerance: sweep_input.spread_2}
  - {<<: *level_2, result: KL in Table 1, published: 6.92, ours: sweep_kl.snr_2, tolerance: sweep_kl.spread_2,
     shown_beside: avo_kl.snr}
  - {<<: *level_2, result: OPT in Table 1, published: 11.56, ours: sweep_opt.snr_2, tolerance: sweep_opt.spread_2,
     shown_beside: avo_opt.snr}
  - {<<: &level_3 {item: Table 1, quantity: SNR at noise 0.3 (dB)}, method: input, result: "",
     published: -6.94, ours: sweep_input.snr_3, tolerance: sweep_input.spread_3}
  - {<<: *level_3, result: KL in Table 1, published: 3.05, ours: sweep_kl.snr_3, tolerance: sweep_kl.spread_3}
  - {<<: *level_3, result: OPT in Table 1, published: 8.04, ours: sweep_opt.snr_3, tolerance: sweep_opt.spread_3}
  - {<<: &level_4 {item: Table 1, quantity: SNR at noise 0.4 (dB)}, method: input, result: "",
     published: -9.44, ours: sweep_input.snr_4, tolerance: sweep_input.spread_4}
  - {<<: *level_4, result: KL in Table 1, published: 0.19, ours: sweep_kl.snr_4, tolerance: sweep_kl.spread_4}
  - {<<: *level_4, result: OPT in Table 1, published: 5.54, ours: sweep_opt.snr_4, tolerance: sweep_opt.spread_4}
  - {<<: &level_5 {item: Table 1, quantity: SNR at noise 0.5 (dB)}, method: input, result: "",
     published: -11.38, ours: sweep_input.snr_5, tolerance: sweep_input.spread_5}
  - {<<: *level_5, result: KL in Table 1, published: -1.89, ours: sweep_kl.snr_5, tolerance: sweep_kl.spread_5}
  - {<<: *level_5, result: OPT in Table 1, published: 3.60, ours: sweep_opt.snr_5, tolerance: sweep_opt.spread_5}
  - {<<: &level_6 {item: Table 1, quantity: SNR at noise 0.6 (dB)}, method: input, result: "",
     published: -12.97, ours: sweep_input.snr_6, tolerance: sweep_input.spread_6}
  - {<<: *level_6, result: KL in Table 1, published: -3.54, ours: sweep_kl.snr_6, tolerance: sweep_kl.spread_6}
  - {<<: *level_6, result: OPT in Table 1, published: 2.02, ours: sweep_opt.snr_6, tolerance: sweep_opt.spread_6}
  - {<<: &level_7 {item: Table 1, quantity: SNR at noise 0.7 (dB)}, method: input, result: "",
     published: -14.30, ours: sweep_input.snr_7, tolerance: sweep_input.spread_7}
  - {<<: *level_7, result: KL in Table 1, published: -4.94, ours: sweep_kl.snr_7, tolerance: sweep_kl.spread_7}
  - {<<: *level_7, result: OPT in Table 1, published: 0.68, ours: sweep_opt.snr_7, tolerance: sweep_opt.spread_7}
  - {<<: &level_8 {item: Table 1, quantity: SNR at noise 0.8 (dB)}, method: input, result: "",
     published: -15.46, ours: sweep_input.snr_8, tolerance: sweep_input.spread_8}
  - {<<: *level_8, result: KL in Table 1, published: -6.17, ours: sweep_kl.snr_8, tolerance: sweep_kl.spread_8}
  - {<<: *level_8, result: OPT in Table 1, published: -0.48, ours: sweep_opt.snr_8, tolerance: sweep_opt.spread_8}
  - {<<: &level_9 {item: Table 1, quantity: SNR at noise 0.9 (dB)}, method: input, result: "",
     published: -16.49, ours: sweep_input.snr_9, tolerance: sweep_input.spread_9}
  - {<<: *level_9, result: KL in Table 1, published: -7.26, ours: sweep_kl.snr_9, tolerance: sweep_kl.spread_9}
  - {<<: *level_9, result: OPT in Table 1, published: -1.50, ours: sweep_opt.snr_9, tolerance: sweep_opt.spread_9}
  - {<<: &level_10 {item: Table 1, quantity: SNR at noise 1.0 (dB)}, method: input, result: "",
     published: -17.40, ours: sweep_input.snr_10, tolerance: sweep_input.spread_10}
  - {<<: *level_10, result: KL in Table 1, published: -8.25, ours: sweep_kl.snr_10, tolerance: sweep_kl.spread_10}
  - {<<: *level_10, result: OPT in Table 1, published: -2.42, ours: sweep_opt.snr_10, tolerance: sweep_opt.spread_10}

  - <<: &time {item: Examples, quantity: time (s), note: Timed on a different machine.}
    published: 0.62
    ours: avo_kl.seconds
  - {<<: *time, published: 0.01, ours: avo_opt.seconds}

  # Our slopes, splines and EMD are not the authors', and no tolerance follows from anything but the
  # results themselves. So these values stand side by side without a verdict.
  - <<: &rms
      item: Figure 9
      quantity: removed rms
      result: Removed rms in Figure 9
      note: Ours follows the recipe's clip. Our slopes and splines differ, so no tolerance can be derived.
      sources: ["prestack:144-172"]
    method: fx_emd
    published: 389.49
    ours: clipped.emd
  - {<<: *rms, method: kl, published: 449.22, ours: clipped.kl}
  - {<<: *rms, method: opt, published: 506.26, ours: clipped.opt}
  - {<<: *rms, method: opt, quantity: rms removed beyond KL's (%), published: 12.7, ours: clipped_more.kl}
  - {<<: *rms, method: opt, quantity: rms removed beyond EMD's (%), published: 30.0, ours: clipped_more.emd}

  - {<<: &first {item: Figure 18, quantity: removed rms, result: Removed rms in Figure 18}, published: 0.015, ours: stack_emd.removed_rms}
  - {<<: *first, published: 0.016, ours: stack_kl.removed_rms}
  - {<<: *first, published: 0.019, ours: stack_opt.removed_rms}
  - {<<: *first, method: opt, quantity: rms removed beyond KL's (%), published: 18.7, ours: stack_more.kl}
  - {<<: *first, method: opt, quantity: rms removed beyond EMD's (%), published: 25.0, ours: stack_more.emd}
  - {<<: &last {item: Figure 25, quantity: removed rms, result: Removed rms in Figure 25}, published: 0.059, ours: gentle_decon.removed_rms}
  - {<<: *last, published: 0.071, ours: gentle_ssa.removed_rms}
  - {<<: *last, published: 0.086, ours: image_opt.removed_rms}
  - {<<: *last, method: opt, quantity: rms removed beyond SSA's (%), published: 21.1, ours: image_more.ssa}
  - {<<: *last, method: opt, quantity: rms removed beyond f-x prediction's (%), published: 38.0, ours: image_more.decon}

claims:
  - {item: Figure 1, text: "Continuation predicts a gather from one trace, and flattens it again.",
     reports: {round trip (dB): predicted.round_trip_snr}}
  - {item: Figure 2, text: "Continuation keeps every component of a trace, its noise too.",
     reports: {round trip (dB): predicted_noisy.round_trip_snr, energy kept (%): predicted_noisy.energy_kept}}
  - {item: Figure 3, text: "Flattening keeps changes of amplitude well.",
     reports: {largest change of a peak (%): amplitudes.peak_change_percent}}
  - {item: Figure 4, text: "As the figure treats them, noise disturbs the Hilbert slopes less than PWD's.",
     quantity: rms change of the slopes, ours: slopes.hilbert_moves, below: slopes.pwd_moves}
  - item: Figure 4
    text: The Hilbert estimator is more robust to noise than PWD; here both are treated alike.
    when: at the paper's noise (a variance of 0.1)
    checks:
      - {<<: &as_hilbert {quantity: "rms slope error, both treated as Hilbert was"}, ours: errors.hilbert_heavy, below: errors.pwd_heavy}
      - {<<: &as_pwd {quantity: "rms slope error, both treated as PWD was"}, ours: errors.hilbert_light, below: errors.pwd_light}
    cases:
      - when: in strong noise (a variance of 1)
        checks:
          - {<<: *as_hilbert, ours: errors_strong.hilbert_heavy, below: errors_strong.pwd_heavy}
          - {<<: *as_pwd, ours: errors_strong.hilbert_light, below: errors_strong.pwd_light}
      - when: at a variance of 3
        checks:
          - {<<: *as_hilbert, ours: errors_stronger.hilbert_heavy, below: errors_stronger.pwd_heavy}
          - {<<: *as_pwd, ours: errors_stronger.hilbert_light, below: errors_stronger.pwd_light}
    note: The errors are against the true slopes of our own folds, since those of the authors' model are not known.
  - {item: Figure 4, text: "The slope estimate works where amplitudes change slowly, and not where they change sharply.",
     untestable: "The paper concedes this limit, and says neither how slowly nor how sharply."}
  - {item: Figure 5, text: "OPT keeps the changes of amplitude better than KL.", of: avo_opt, against: avo_kl, about: signal}
  - item: Figure 6
    text: In trace 20, OPT is nearer the clean trace than KL for most samples.
    checks:
      - {quantity: rms error, ours: trace_opt.rms, below: trace_kl.rms}
      - {quantity: median error, ours: trace_opt.median, below: trace_kl.median}
  - {item: Figure 7, text: "Both methods raise the SNR at every level of noise.", quantity: KL's least gain (dB), ours: leads.gain, above: 0}
  - {item: Figure 7, text: "OPT's SNR is above KL's at every level of noise.", quantity: least lead (dB), ours: leads.least, above: 0}
  - {item: Figure 7, text: "OPT's lead over KL grows with the noise.",
     checks: [{quantity: lead at noise 0.5 and at 0.1 (dB), ours: leads.middle, above: leads.quiet},
              {quantity: lead at noise 1.0 and at 0.5 (dB), ours: leads.loud, above: leads.middle}]}
  - {item: Examples, text: "OPT costs less than KL.", ours: avo_opt.times, below: avo_kl.times}
  - {item: Figure 9, text: "OPT damages less signal than f-x EMD.", of: gather_opt, against: gather_emd, about: signal}
  - item: Figure 9
    text: OPT removes more than KL and f-x EMD do.
    checks:
      - {quantity: rms against KL, ours: gather_opt.removed_rms, above: gather_kl.removed_rms}
      - {quantity: rms against EMD, ours: gather_opt.removed_rms, above: gather_emd.removed_rms}
      - {quantity: clipped rms against KL, ours: clipped.opt, above: clipped.kl}
      - {quantity: clipped rms against EMD, ours: clipped.opt, above: clipped.emd}
    note: This does not show that what it removes is noise.
  - item: Figure 10
    text: In box A, OPT's result is the most coherent.
    checks:
      - {<<: &kl_rough {quantity: roughness against KL (%)}, ours: boxes.opt_a_roughness, below: boxes.kl_a_roughness}
      - {<<: &emd_rough {quantity: roughness against EMD (%)}, ours: boxes.opt_a_roughness, below: boxes.emd_a_roughness}
    note: &rough Roughness is what a neighbouring trace does not predict along the slope. Any smoothing lowers it.
  - item: Figure 11
    text: In box B, OPT's result is the cleanest.
    checks:
      - {<<: *kl_rough, ours: boxes.opt_b_roughness, below: boxes.kl_b_roughness}
      - {<<: *emd_rough, ours: boxes.opt_b_roughness, below: boxes.emd_b_roughness}
    note: *rough
  - item: Figure 12
    text: In box C, OPT's result is the most coherent.
    checks:
      - {<<: *kl_rough, ours: boxes.opt_c_roughness, below: boxes.kl_c_roughness}
      - {<<: *emd_rough, ours: boxes.opt_c_roughness, below: boxes.emd_c_roughness}
    note: *rough
  - {item: Figure 12, text: "On the gather, OPT keeps the change of amplitude with offset best.",
     untestable: The true amplitudes of field data are not known.}
  - item: Figure 13
    text: In the mute of box D, OPT makes weaker artefacts than KL and f-x EMD.
    checks:
      - {quantity: rms against KL, ours: boxes.opt_d_rms, below: boxes.kl_d_rms}
      - {quantity: rms against EMD, ours: boxes.opt_d_rms, below: boxes.emd_d_rms}
  - {item: Figure 14, text: "Flattening and unflattening add almost no error.",
     reports: {round trip by the warp (dB): gather.round_trip_snr, round trip by eq. 14 (dB): gather_eq14.round_trip_snr}}
  - item: Figure 17
    text: In the flattened box, OPT's result is the smoothest.
    checks:
      - {<<: *kl_rough, ours: flat_box.opt_e_roughness, below: flat_box.kl_e_roughness}
      - {<<: *emd_rough, ours: flat_box.opt_e_roughness, below: flat_box.emd_e_roughness}
    note: *rough
  - {item: Figure 19, text: "On the first section, OPT smooths along the events more than KL.",
     <<: *kl_rough, ours: stack_box.opt_all_roughness, below: stack_box.kl_all_roughness, note: *rough}
  - {item: Figure 19, text: "On the first section, KL smooths along the events more than f-x EMD.",
     <<: *emd_rough, ours: stack_box.kl_all_roughness, below: stack_box.emd_all_roughness, note: *rough}
  - {item: Figure 22, text: "OPT leaves less at high wavenumbers than f-x prediction.",
     quantity: energy kept (%), ours: kept.opt_steep, below: kept.decon_steep}
  - {item: Figure 23, text: "OPT damages less signal than f-x prediction.", of: image_opt, against: image_decon, about: signal}
  - {item: Figure 23, text: "OPT damages less signal than SSA.", of: image_opt, against: image_ssa, about: signal}
  - item: Figure 24
    text: OPT keeps more of the signal's band than f-x prediction and SSA.
    checks:
      - {quantity: energy kept against f-x prediction (%), ours: kept.opt_in_band, above: kept.decon_in_band}
      - {quantity: energy kept against SSA (%), ours: kept.opt_in_band, above: kept.ssa_in_band}
    note: &band "The band is this section's own, {kept.low:.0f} to {kept.high:.0f} Hz."
  - {item: Figure 24, text: "Above the signal's band, OPT keeps less than f-x prediction.",
     quantity: energy kept (%), ours: kept.opt_above_band, below: kept.decon_above_band, note: *band}
  - {item: Figure 24, text: "Above the signal's band, SSA keeps less than OPT.",
     quantity: energy kept (%), ours: kept.ssa_above_band, below: kept.opt_above_band, note: *band}
  - item: Figure 25
    text: With no events in what is removed, OPT removes the most.
    checks:
      - {quantity: rms against f-x prediction, ours: image_opt.removed_rms, above: gentle_decon.removed_rms}
      - {quantity: rms against SSA, ours: image_opt.removed_rms, above: gentle_ssa.removed_rms}
      - {quantity: events removed against f-x prediction (%), ours: image_opt.mean_events, below: gentle_decon.mean_events}
      - {quantity: events removed against SSA (%), ours: image_opt.mean_events, below: gentle_ssa.mean_events}
  - {item: Conclusions, text: "Algorithm 1, as printed, keeps the amplitudes of curved events better than KL after the same flattening.",
     of: events_printed, against: events_kl, about: signal, sources: ["slope:21-28"],
     cases: [{when: "with the low-pass filter and the smoothing that the recipe of Figure 4 gives to Hilbert slopes",
              of: events_smooth, against: events_kl_smooth}]}

findings:
  - title: Table 1's "variance" is a standard deviation
    text: >-
      Its first row has an input SNR of 2.60 dB at 0.1. Noise of that standard deviation gives
      {sweep_input.snr_1:.2f} dB; noise of that variance gives {sweep_variance.snr_1:.2f} dB.
    checks:
      - {ours: sweep_input.snr_1, near: 2.60, within: 0.2}
      - {ours: sweep_variance.snr_1, below: 0}
  - title: The recipe gives KL rank 3, for a gather of rank 2
    text: >-
      The third component holds only noise. At the lowest noise level KL gives {sweep_kl.snr_1:.2f} dB with
      rank 3 and {sweep_kl_rank_2.snr_1:.2f} dB with rank 2. So OPT, at {sweep_opt.snr_1:.2f} dB, leads by
      {lead.over_rank_2:.1f} dB, not {lead.quiet:.1f}.
    sources: ["flat:60"]
    checks:
      - {ours: sweep_kl_rank_2.snr_1, above: sweep_kl.snr_1}
      - {ours: lead.over_rank_2, above: 0}
  - title: Eq. 5 keeps three terms, and Table 1 fits two
    text: >-
      The text keeps orders 0 to 2. At the noise of Figure 5, three terms give {avo_opt_3.mean_snr:.2f} dB and two give
      {avo_opt.mean_snr:.2f}, where the table has 11.56.
    checks: [{ours: avo_opt_3.mean_snr, below: avo_opt.mean_snr}]
  - title: Treated alike, PWD's slopes are the better at the paper's noise
    text: >-
      The recipe low-passes the data for both estimators, but gives the Hilbert one a lower cut and more smoothing.
      On our folds, whose slopes are known, the rms errors are then {errors.hilbert_heavy:.3f} (Hilbert) and {errors.pwd_light:.3f} (PWD)
      samples per trace. With Hilbert's treatment, PWD reaches {errors.pwd_heavy:.3f}.
    sources: ["slope:18", "slope:21-28"]
    checks: [{ours: errors.pwd_heavy, below: errors.hilbert_heavy}]
  - title: The field examples do not run Algorithm 1 as printed
    text: >-
      Their recipes take slopes by PWD, not by the Hilbert transform, and keep 20 terms, not three. On the gather,
      whose rms is {elfgath.rms:.0f}, that removes {gather_opt.removed_rms:.0f}. Three terms remove
      {gather_opt_text.removed_rms:.0f}, and Algorithm 1 as printed removes {gather_printed.removed_rms:.0f}. The paper
      reports 506.26.
    sources: ["prestack:14", "prestack:105-106", "postack:20", "postack:119-120"]
  - title: Algorithm 1 as printed does worse than the recipes' slopes and flattening
    text: >-
      On our curved events, with three terms each, Hilbert slopes and eq. 14 give {events_printed.mean_snr:.1f} dB. PWD
      slopes and one warp to the middle trace give {events_recipe.mean_snr:.1f} dB. The input has {varying_events.snr:.1f}.
    sources: ["prestack:14"]
    checks: [{ours: events_printed.mean_snr, below: events_recipe.mean_snr}]
  - title: The recipe flattens the gather a second time for OPT alone
    text: KL and EMD get one flattening, so Figures 8 to 13 and 16 compare more than the filters. We flatten once for all.
    sources: ["prestack:102"]
  - title: The published rms of the removed noise follows a clip that the text does not mention
    text: >-
      The recipe clips samples 287 to 321, where the strongest reflection leaks, at the 80th percentile, and adds
      what it clipped off back into each result.
      Unclipped, our EMD, KL and OPT remove {gather_emd.removed_rms:.1f}, {gather_kl.removed_rms:.1f} and
      {gather_opt.removed_rms:.1f}. Clipped, they remove {clipped.emd:.1f}, {clipped.kl:.1f} and
      {clipped.opt:.1f}, where the paper has 389.49, 449.22 and 506.26.
    sources: ["prestack:144-172"]
  - title: Eq. 19 prints a norm, but the values are root mean squares
    text: >-
      For OPT on the gather, the norm of eq. 19 is {clipped.opt_norm:.0f} and the root mean square is
      {clipped.opt:.1f}. The paper reports 506.26.
  - title: Figure 25's 38.0% is 45.8% by its own numbers
    text: It gives 0.086 for OPT and 0.059 for f-x prediction, so the paper understates its method's lead.

contests:
  - {data: flat_avo, proposed: opt, baselines: [kl]}
