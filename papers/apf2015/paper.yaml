title: t-x-y adaptive prediction filter (APF)
citation: >-
  Liu, Y., Liu, N. and Liu, C. (2015). Adaptive prediction filtering in t-x-y domain for random noise
  attenuation using regularized nonstationary autoregression. Geophysics, 80, V13-V21.
authors: Liu, Liu and Liu (2015)
link: https://www.reproducibility.org/RSF/book/jlu/txyapf/paper_html/
recipes: https://github.com/ahay/src/blob/24dce85a3f6f4954f60452e7acdb03ab52a57809/book/jlu/txyapf

account:
  claims: >-
    The paper claims that an adaptive prediction filter (APF), whose coefficients vary smoothly in time and space,
    keeps more signal than earlier filters and makes fewer artefacts.
  checks:
    - {ours: curved.tuned_tx_apf, above: curved.tuned_tx_pf}
    - {ours: sigmoid_apf.mean_snr, above: sigmoid_rna.mean_snr}
  figure: 8
  found: >-
    The paper publishes no measured number. At its settings the APF is well ahead of f-x RNA on the authors' sigmoid
    model: {sigmoid_apf.mean_snr:.1f} dB against {sigmoid_rna.mean_snr:.1f}. With equal tuning, the two give
    {sigmoid.tuned_tx_apf:.1f} and {sigmoid.tuned_fx_rna:.1f}. On the curved model the paper's settings give the APF only
    {curved_apf.mean_snr:.1f} dB, so they undersell it: it does best with small radii and a few iterations.
  sureness: >-
    We are less sure of a test on a rebuilt model than of one on the authors' own, and can say nothing of their field cube.

# Settings are those of the authors' published recipes, which made the figures.
experiments:
  layout: {function: papers.apf2015.diagrams.layout, options: {length_t: 5, reach: 2}}

  curved_decon:
    sources: ["curve:144"]
    data: curved
    method: fx_decon
    settings: {length_x: 4, window_x: 10, window_t: 401}
    patches: {size: [80, 401]}
  curved_pf: &pf
    sources: ["curve:150"]
    data: curved
    method: tx_pf
    settings: &pf_settings {length_t: 5, reach_x: 2, window_t: 401, window_x: 80}
  curved_rna: &rna
    sources: ["curve:117"]
    data: curved
    method: fx_rna
    settings: {reach_x: 3, radius_f: 20, radius_x: 10, iterations: 30}
    timed: true
  curved_apf: &apf
    sources: ["curve:80"]
    data: curved
    method: tx_apf
    settings: &apf_settings {length_t: 5, reach_x: 6, radius_t: 60, radius_x: 20, iterations: 50}
    timed: true
  hybrid_pf: {<<: [&spikes {data: hybrid, sources: ["curve:240-310"]}, *pf]}
  hybrid_rna: {<<: [*spikes, *rna], timed: false}
  hybrid_apf: {<<: [*spikes, *apf], timed: false}

  sigmoid_rna:
    sources: ["sigmoid:73"]
    data: sigmoid
    method: fx_rna
    settings: {reach_x: 4, radius_f: 20, radius_x: 20, iterations: 30}
  sigmoid_apf: &sigmoid_apf
    sources: ["sigmoid:37"]
    data: sigmoid
    method: tx_apf
    settings: &sigmoid_settings {length_t: 10, reach_x: 5, radius_t: 20, radius_x: 20, iterations: 50}

  french_rna: &french_rna
    sources: ["french:128"]
    data: french
    method: fxy_rna
    settings: {reach_x: 2, reach_y: 2, radius_f: 1, radius_x: 10, radius_y: 10, iterations: 30}
    timed: true
  french_apf:
    sources: ["french:99"]
    data: french
    method: txy_apf
    settings: &french_settings
      {length_t: 5, reach_x: 2, reach_y: 2, radius_t: 15, radius_x: 10, radius_y: 10, iterations: 30}
    timed: true
    megabytes: 6600

  field_rna: &field_rna
    sources: ["real3d:68"]
    data: real3d
    method: fxy_rna
    settings: {reach_x: 2, reach_y: 2, radius_f: 1, radius_x: 10, radius_y: 10, iterations: 10}
    patches: {size: [310, 266, 140], overlap: 0.55}
  field_apf:
    sources: ["real3d:133"]
    data: real3d
    method: txy_apf
    settings: {length_t: 5, reach_x: 2, reach_y: 2, radius_t: 20, radius_x: 10, radius_y: 10, iterations: 15}
    patches: {size: [62, 266, 700], overlap: 0.55}

  # These are ours, for the claims and findings. Each changes one thing.
  curved_rna_text: {<<: *rna, settings: {reach_x: 3, radius_f: 10, radius_x: 20, iterations: 30}}
  curved_rna_long: {<<: *rna, settings: {reach_x: 4, radius_f: 20, radius_x: 10, iterations: 30}}
  curved_pef: {label: t-x PF with its own trace, <<: *pf, settings: {<<: *pf_settings, own_trace: true}}
  curved_apf_long: {label: a longer APF, <<: *apf, settings: {<<: *apf_settings, length_t: 10}}
  curved_decon_windows: {data: curved, method: fx_decon}
  curved_pf_windows: {label: t-x PF in small patches, data: curved, method: tx_pf}
  sigmoid_tikhonov: {label: Tikhonov's form, <<: *sigmoid_apf, settings: {<<: *sigmoid_settings, regularisation: tikhonov}}
  shaping_steps: &steps
    function: papers.apf2015.convergence.closeness
    inputs: {clean: sigmoid.clean}
    options: {size: [60, 100], sigma: 7.7459667e-4, longer: 600}
    method: tx_apf
    settings: &small {length_t: 5, reach_x: 2, radius_t: 20, radius_x: 20, iterations: 20}
  tikhonov_steps: {<<: *steps, settings: {<<: *small, regularisation: tikhonov}}
  french_apf_eq6: {data: french, method: txy_apf, settings: {<<: *french_settings, off_axes: true}}
  french_apf_2d:
    data: french
    method: tx_apf
    settings: {length_t: 5, reach_x: 2, radius_t: 15, radius_x: 10, iterations: 30}
  french_rna_2d: {data: french, method: fx_rna, settings: {reach_x: 2, radius_f: 1, radius_x: 10, iterations: 30}}
  field_rna_whole: {label: RNA without windows, <<: *field_rna, patches: null}
  field_lines:
    function: papers.apf2015.views.middle_lines
    options: {traces: 15}
    inputs: {input: real3d.input, rna: field_rna.result, apf: field_apf.result,
             by_rna: field_rna.removed, by_apf: field_apf.removed}

# A stationary filter grows stronger with its windows, and a nonstationary one with its radii.
curves:
  curved_decon: {scale: [window_x], by: [0.7, 2, 4, 8]}
  curved_pf: &windows {scale: [window_t, window_x], by: [0.05, 0.08, 0.125, 0.25, 0.5]}
  curved_pef: {scale: [window_t, window_x], by: [0.25]}
  curved_rna: &radii_f {scale: [radius_f, radius_x], by: [0.25, 0.5, 2, 4]}
  curved_apf: {scale: [radius_t, radius_x], by: [0.25, 0.5, 2]}
  curved_length: {of: curved_apf, scale: [length_t], by: [0.6, 2]}
  hybrid_pf: *windows
  hybrid_rna: *radii_f
  hybrid_apf: {scale: [radius_t, radius_x], by: [0.25, 0.5, 2]}
  sigmoid_rna: {scale: [radius_f, radius_x], by: [0.25, 0.5, 2]}
  sigmoid_apf: {scale: [radius_t, radius_x], by: [0.25, 0.5, 2]}
  french_rna_2d: {scale: [radius_x], by: [0.5, 2, 4]}
  french_rna: {scale: [radius_x, radius_y], by: [0.5, 2]}
  french_apf: {scale: [radius_t, radius_x, radius_y], by: [0.5, 2]}

figures:
  1:
    caption: >-
      The t-x filter predicts a sample from a few samples of the traces on one side, or on both. It
      never reads the sample's own trace.
    panels:
      - {kind: stencil, show: layout.causal, title: Causal in space, labels: &tx [Trace shift, Time shift]}
      - {kind: stencil, show: layout.noncausal, title: Noncausal, labels: *tx}
  2:
    caption: The t-x-y filter, one line at a time. It reads every trace around the predicted one.
    size: [9.5, 3]
    panels:
      - {kind: stencil, show: layout.cube, title: "", labels: [Line shift, Trace shift, Time shift]}
  3:
    caption: >-
      The curved model, and the same with band-limited uniform noise. The slope of the strong event changes
      quickly along x, which is what a stationary filter cannot follow.
    sources: ["../txsopf/curvedmodel/SConstruct:8-45"]
    panels: [curved.clean, curved.input]
  4:
    caption: >-
      Stationary filters in five patches along x (left), and what each removed (right). An event on the
      right is lost signal. In the paper the t-x PF loses less than f-x deconvolution; ours, built from eq. 2,
      loses more. The authors ran a different filter under that name.
    sources: ["curve:150"]
    panels: [curved_decon.result, curved_decon.removed, curved_pf.result, curved_pf.removed]
  5:
    caption: >-
      Nonstationary filters (left), and what each removed (right). Look for ghosts beside the curved event
      in (a), and for that event in (b) and (d).
    panels: [curved_rna.result, curved_rna.removed, curved_apf.result, curved_apf.removed]
  6:
    caption: >-
      The curved model with spikes added to its noise, and three results. Every fourth trace is drawn. Look
      at how much of the events survives. Our t-x PF in (b) keeps less of them than the paper's does, as in
      Figure 4.
    size: [4.8, 4.4]
    panels:
      - {kind: wiggle, show: hybrid.input}
      - {kind: wiggle, show: hybrid_pf.result}
      - {kind: wiggle, show: hybrid_rna.result}
      - {kind: wiggle, show: hybrid_apf.result}
  7:
    caption: The sigmoid model, and the same with Gaussian noise. Its fault and unconformity cut events short.
    panels: [sigmoid.clean, sigmoid.input]
  8:
    caption: >-
      The sigmoid model after each nonstationary filter (left), and what each removed (right). Look at
      whether the fault stays sharp on the left, and whether it shows on the right.
    panels: [sigmoid_rna.result, sigmoid_rna.removed, sigmoid_apf.result, sigmoid_apf.removed]
  9:
    caption: Prestack data over the French model, and the same with Gaussian noise. Events curve and cross.
    panels: [french.clean, french.input]
  10:
    caption: >-
      The French data after each 3-D filter (left), and what each removed (right). Look for ghosts above and
      below the events in (a), and for the crossing events on the right.
    panels: [french_rna.result, french_rna.removed, french_apf.result, french_apf.removed]
  11:
    caption: The field cube, whose noise Figures 12 and 13 should remove, and the weak events of its middle line.
    size: &field [5, 4.6]
    panels: [real3d.input, {<<: &weak {window: [0, 60, 100, 110], gain: 2, title: "The middle line, enlarged"}, show: field_lines.input}]
  12:
    caption: The field cube after f-x-y RNA in time windows. Compare the speckle between events with Figure 13.
    size: *field
    panels: [field_rna.result, {<<: *weak, show: field_lines.rna}]
  13:
    caption: The field cube after the t-x-y APF. The paper finds more detail here than in Figure 12.
    size: *field
    panels: [field_apf.result, {<<: *weak, show: field_lines.apf}]
  14:
    caption: >-
      What f-x-y RNA removed from the field cube, amplified. The paper finds flat events here. Any would stand out in (b),
      where random noise cancels.
    size: *field
    panels: [{show: field_rna.removed, gain: 2}, {<<: &mean {gain: 5, title: "The middle line, averaged over 15 traces"}, show: field_lines.by_rna_mean}]
  15:
    caption: >-
      What the t-x-y APF removed from the field cube, amplified. The paper finds fewer events here than in
      Figure 14.
    size: *field
    panels: [{show: field_apf.removed, gain: 2}, {<<: *mean, show: field_lines.by_apf_mean}]

claims:
  - {item: Introduction, text: "t-x prediction passes less random noise than f-x prediction.",
     of: curved_pf, against: curved_decon, about: noise,
     note: The paper takes this from Abma and Claerbout (1995).}
  - item: Theory
    text: Shaping converges in fewer iterations than Tikhonov's form (eq. 4).
    ours: shaping_steps.closeness
    above: tikhonov_steps.closeness
    quantity: nearness of 20 iterations to 600 (dB)
  - {item: Theory, text: "Shaping has better numerical properties than Tikhonov's form; here both get 50 iterations.",
     of: sigmoid_apf, against: sigmoid_tikhonov, about: quality}
  - {item: Theory, text: "Shaping makes the choice of settings intuitive.", untestable: It is a matter of opinion.}
  - {item: Theory, text: "A larger filter predicts dips more accurately.",
     trend: curved_length, about: signal}
  - {item: Theory, text: "A smaller filter costs less.", ours: curved_apf.times, below: curved_apf_long.times}
  - {item: Theory, text: "Larger smoothing radii remove more noise.",
     trend: curved_apf, about: noise}
  - {item: Theory, text: "Smaller smoothing radii keep more structural detail.",
     trend: curved_apf, favours: smaller, about: signal}
  - {item: Figure 4, text: "f-x deconvolution fails on curved events that the APF follows, at the paper's patches.",
     of: curved_apf, against: curved_decon, about: signal}
  - {item: Figure 4, text: "The t-x PF fails on curved events that the APF follows, at the paper's patches.",
     of: curved_apf, against: curved_pf, about: signal}
  - {item: Figure 4, text: "The t-x PF keeps signal better than f-x deconvolution.",
     of: curved_pf, against: curved_decon, about: signal,
     cases: &their_kind [{when: "with the authors' kind of filter, which also reads the predicted trace",
                          of: curved_pef, against: curved_decon}],
     note: &other_filter "We ran the filter of eq. 2, and the authors a prediction-error filter."}
  - {item: Figure 4, text: "The t-x PF makes fewer artefacts than f-x deconvolution.",
     of: curved_pf, against: curved_decon, about: artefacts, cases: *their_kind, note: *other_filter}
  - {item: Figure 5, text: "f-x RNA gives a better result than f-x deconvolution.",
     of: curved_rna, against: curved_decon, about: quality}
  - {item: Figure 5, text: "f-x RNA gives a better result than the t-x PF.",
     of: curved_rna, against: curved_pf, about: quality, note: *other_filter}
  - {item: Figure 5, text: "An APF that is shorter in time passes less noise.",
     trend: curved_length, favours: smaller, about: noise}
  - {item: Figure 5, text: "The APF keeps signal better than f-x RNA.", of: curved_apf, against: curved_rna, about: signal}
  - {item: Figure 5, text: "The APF's artefacts have random trends, while those of f-x RNA run beside the events.",
     untestable: We have no measure of an artefact's direction. The figure shows both.}
  - {item: Figure 6, text: "With spikes, the APF keeps signal better than the t-x PF.",
     of: hybrid_apf, against: hybrid_pf, about: signal, note: *other_filter}
  - {item: Figure 6, text: "With spikes, the APF keeps signal better than f-x RNA.",
     of: hybrid_apf, against: hybrid_rna, about: signal}
  - item: Figure 6
    text: Spikes make the APF's result worse.
    checks: [{ours: hybrid_apf.mean_snr, below: curved_apf.mean_snr}]
  - {item: Figure 6, text: "With spikes, larger smoothing radii reduce the artefacts.",
     trend: hybrid_apf, about: noise}
  - {item: Figure 6, text: "With spikes, smaller smoothing radii keep more signal.",
     trend: hybrid_apf, favours: smaller, about: signal}
  - {item: Figure 8, text: "The APF makes fewer artefacts than f-x RNA.", of: sigmoid_apf, against: sigmoid_rna, about: artefacts}
  - item: Figure 8
    text: The APF removes most of the random noise.
    checks: [{ours: sigmoid_apf.mean_random_error, below: 50}]
    note: Most means more than half.
  - {item: Figure 8, text: "The APF preserves the truncations well.",
     reports: {signal damage (%): sigmoid_apf.mean_signal_damage, the same for f-x RNA: sigmoid_rna.mean_signal_damage}}
  - {item: Figure 10, text: "f-x-y RNA keeps signal better than f-x RNA.", of: french_rna, against: french_rna_2d, about: signal}
  - {item: Figure 10, text: "The t-x-y APF predicts more accurately than the t-x APF.",
     of: french_apf, against: french_apf_2d, about: quality}
  - {item: Figure 10, text: "The t-x-y APF makes fewer artefacts than f-x-y RNA.",
     of: french_apf, against: french_rna, about: artefacts}
  - {item: Figure 10, text: "Events are hard to see in what the t-x-y APF removes.",
     reports: {events' gain: french_apf.mean_gain, signal damage (%): french_apf.mean_signal_damage}}
  - {item: Figure 12, text: "Windows in time help f-x-y RNA to keep the signal.",
     of: field_rna, against: field_rna_whole, about: signal}
  - {item: Figure 13, text: "Both filters improve the continuity of the field cube's events.",
     untestable: "It is judged by eye, on a cube that we do not have."}
  - {item: Figure 15, text: "The t-x-y APF leaves less signal in the removed noise than f-x-y RNA.",
     of: field_apf, against: field_rna, about: signal}
  - {item: Conclusions, text: "f-x-y RNA is faster than the t-x-y APF.", ours: french_rna.times, below: french_apf.times}
  - {item: Conclusions, text: "f-x-y RNA stores fewer coefficients, and can run on each frequency apart.",
     untestable: "It follows from the definitions: 24 taps against 120."}

findings:
  - title: Neither filter is at its best in the paper's comparison
    text: >-
      On the curved model the paper's settings give the APF {curved_apf.mean_snr:.1f} dB and the t-x PF
      {curved_pf.mean_snr:.1f}. The recipe's patches span the whole trace. Small patches alone lift the t-x PF to
      {curved_pf_windows.mean_snr:.1f} dB, and f-x deconvolution from {curved_decon.mean_snr:.1f} to
      {curved_decon_windows.mean_snr:.1f}. With every setting tuned, the APF leads again: {curved.tuned_tx_apf:.1f} dB
      against {curved.tuned_tx_pf:.1f}, and with spikes {hybrid.tuned_tx_apf:.1f} against {hybrid.tuned_tx_pf:.1f}.
    sources: ["curve:144", "curve:150"]
    checks:
      - {ours: curved_pf_windows.mean_snr, above: curved_apf.mean_snr}
      - {ours: curved.tuned_tx_apf, above: curved.tuned_tx_pf}
      - {ours: hybrid.tuned_tx_apf, above: hybrid.tuned_tx_pf}
  - title: The recipe's "t-x PF" is a prediction-error filter
    text: >-
      It has taps on the predicted trace itself, which the text's eq. 1 and 2 exclude. Built from eq. 2, our
      filter gives the events a gain of {curved_pf.mean_gain:.2f}, and leaves
      {curved_pf.mean_random_error:.0f}% of the noise. With such taps the gain is
      {curved_pef.mean_gain:.2f}, and {curved_pef.mean_random_error:.0f}% is left. Neither is the authors'
      program, so a claim about this baseline that fails here may hold for theirs.
    sources: ["curve:150"]
  - title: Text and recipe differ for f-x RNA on the curved model
    text: >-
      The recipe, and the 2018 paper's account of the same test, smooth over 20 frequencies and 10 traces;
      this text says 10 and 20. The recipe has 6 taps, and the text 8. The recipe's settings give
      {curved_rna.mean_snr:.2f} dB, the text's radii {curved_rna_text.mean_snr:.2f}, and its length
      {curved_rna_long.mean_snr:.2f}. The APF has {curved_apf.mean_snr:.2f} dB.
    sources: ["curve:117"]
  - title: The patches overlap by half, not 40%
    text: This paper and the 2018 one say 40%. The recipe's five patches of 80 traces overlap by 50%, as ours do.
    sources: ["curve:144"]
  - title: Eq. 6 has 80 taps, and the recipe 120
    text: >-
      The sums of eq. 6 leave out the predicted trace's whole line and crossline; the recipe leaves out that
      trace alone. On the French model, 80 taps give {french_apf_eq6.mean_snr:.2f} dB and 120 give
      {french_apf.mean_snr:.2f}.
    sources: ["french:99"]

contests:
  - {data: curved, proposed: tx_apf, baselines: [fx_decon, tx_pf, fx_rna]}
  - {data: hybrid, proposed: tx_apf, baselines: [tx_pf, fx_rna]}
  - {data: sigmoid, proposed: tx_apf, baselines: [fx_rna]}
  - {data: french, proposed: txy_apf, baselines: [fxy_rna]}
