title: t-x-y adaptive prediction filter (APF)
citation: >-
  Liu, Y., Liu, N. and Liu, C. (2015). Adaptive prediction filtering in t-x-y domain for random noise
  attenuation using regularized nonstationary autoregression. Geophysics, 80, V13-V21.
link: https://www.reproducibility.org/RSF/book/jlu/txyapf/paper_html/
recipes: https://github.com/ahay/src/blob/24dce85a3f6f4954f60452e7acdb03ab52a57809/book/jlu/txyapf

account:
  claims: >-
    A t-x filter whose coefficients vary smoothly follows curved events that stationary filters cannot. It
    keeps more signal than f-x RNA and makes fewer artefacts, and more so in three dimensions.
  found: >-
    At the authors' settings the APF is well ahead of f-x RNA: {sigmoid_apf.mean_snr:.1f} dB against
    {sigmoid_rna.mean_snr:.1f} on their sigmoid model. The case against stationary filters is weaker. The
    paper cuts their patches along x alone. Cut in time too, the t-x PF goes from {curved_pf.mean_snr:.1f} to
    {curved_pf_windows.mean_snr:.1f} dB on our curved model, where the APF has {curved_apf.mean_snr:.1f}.
  sureness: >-
    The paper publishes no measured number, and only the sigmoid model is the authors' own. We are
    sure of that test, less sure of those on the curved and French models, which we rebuilt, and can say
    nothing of their field cube.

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
  curved_apf: &apf
    sources: ["curve:80"]
    data: curved
    method: tx_apf
    settings: &apf_settings {length_t: 5, reach_x: 6, radius_t: 60, radius_x: 20, iterations: 50}
    timed: true
  hybrid_pf: {<<: [&spikes {data: hybrid, sources: ["curve:240-310"]}, *pf]}
  hybrid_rna: {<<: [*spikes, *rna]}
  hybrid_apf: {<<: [*spikes, *apf]}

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
  curved_pef: {<<: *pf, settings: {<<: *pf_settings, own_trace: true}}
  curved_apf_long: {<<: *apf, settings: {<<: *apf_settings, length_t: 10}}
  curved_apf_smooth: &smooth {<<: *apf, settings: {<<: *apf_settings, radius_t: 120, radius_x: 40}}
  hybrid_apf_smooth: {<<: [*spikes, *smooth]}
  curved_decon_windows: {data: curved, method: fx_decon}
  curved_pf_windows: {data: curved, method: tx_pf}
  hybrid_pf_windows: {data: hybrid, method: tx_pf}
  sigmoid_tikhonov: {<<: *sigmoid_apf, settings: {<<: *sigmoid_settings, regularisation: tikhonov}}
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
  field_rna_whole: {<<: *field_rna, patches: null}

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
    panels: [curved.clean, curved.input]
  4:
    caption: >-
      Stationary filters in five patches along x (left), and what each removed (right). An event on the
      right is lost signal. In the paper the t-x PF loses less than f-x deconvolution; ours, built from eq. 2,
      loses more. The authors ran a different filter under that name. The last row is ours: the same t-x PF
      with patches in time too.
    sources: ["curve:150"]
    panels: [curved_decon.result, curved_decon.removed, curved_pf.result, curved_pf.removed,
             {show: curved_pf_windows.result, title: "t-x PF in small patches, SNR {curved_pf_windows.snr:.2f} dB"},
             curved_pf_windows.removed]
  5:
    caption: >-
      Nonstationary filters (left), and what each removed (right). Look for ghosts beside the curved event
      in (a), and for that event in (b) and (d).
    panels: [curved_rna.result, curved_rna.removed, curved_apf.result, curved_apf.removed]
  6:
    caption: >-
      The curved model with spikes added to its noise, and three results. Every fourth trace is drawn. Look
      at how much of the events survives. Our t-x PF in (b) keeps less of them than the paper's does, as in
      Figure 4. Panel (e) is ours: the same filter with patches in time too.
    size: [4.8, 4.4]
    panels:
      - {kind: wiggle, show: hybrid.input}
      - {kind: wiggle, show: hybrid_pf.result}
      - {kind: wiggle, show: hybrid_rna.result}
      - {kind: wiggle, show: hybrid_apf.result}
      - {kind: wiggle, show: hybrid_pf_windows.result, title: "t-x PF in small patches, SNR {hybrid_pf_windows.snr:.2f} dB"}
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
  11: {caption: "The field cube, whose noise Figures 12 and 13 should remove.", size: &field [6, 5.2], panels: [real3d.input]}
  12:
    caption: The field cube after f-x-y RNA in time windows. Compare the speckle between events with Figure 13.
    size: *field
    panels: [field_rna.result]
  13:
    caption: The field cube after the t-x-y APF. The paper finds more detail here than in Figure 12.
    size: *field
    panels: [field_apf.result]
  14:
    caption: What f-x-y RNA removed from the field cube, amplified. The paper finds flat events here.
    size: *field
    panels: [{show: field_rna.removed, gain: 2}]
  15:
    caption: >-
      What the t-x-y APF removed from the field cube, amplified. The paper finds fewer events here than in
      Figure 14.
    size: *field
    panels: [{show: field_apf.removed, gain: 2}]

claims:
  - {item: Introduction, text: "t-x prediction passes less random noise than f-x prediction.",
     of: curved_pf, against: curved_decon, about: noise, trade_off: true,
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
     of: curved_apf_long, against: curved_apf, about: signal, trade_off: true}
  - {item: Theory, text: "A smaller filter costs less.", ours: curved_apf.times, below: curved_apf_long.times}
  - {item: Theory, text: "Larger smoothing radii remove more noise.",
     of: curved_apf_smooth, against: curved_apf, about: noise, trade_off: true}
  - {item: Theory, text: "Smaller smoothing radii keep more structural detail.",
     of: curved_apf, against: curved_apf_smooth, about: signal, trade_off: true}
  - {item: Figure 4, text: "f-x deconvolution fails on curved events that the APF follows, at the paper's patches.",
     of: curved_apf, against: curved_decon, about: signal}
  - {item: Figure 4, text: "The t-x PF fails on curved events that the APF follows, at the paper's patches.",
     of: curved_apf, against: curved_pf, about: signal}
  - {item: Figure 4, text: "Patching does not rescue a stationary filter; here the t-x PF has patches in time too.",
     of: curved_apf, against: curved_pf_windows, about: signal,
     note: The paper's introduction says only that patching occasionally fails.}
  - {item: Figure 4, text: "The t-x PF keeps signal better than f-x deconvolution.",
     of: curved_pf, against: curved_decon, about: signal,
     note: &other_filter "We ran the filter of eq. 2, and the authors a prediction-error filter."}
  - {item: Figure 4, text: "The t-x PF makes fewer artefacts than f-x deconvolution.",
     of: curved_pf, against: curved_decon, about: artefacts, note: *other_filter}
  - {item: Figure 5, text: "f-x RNA gives a better result than f-x deconvolution.",
     of: curved_rna, against: curved_decon, about: quality}
  - {item: Figure 5, text: "f-x RNA gives a better result than the t-x PF.",
     of: curved_rna, against: curved_pf, about: quality, note: *other_filter}
  - {item: Figure 5, text: "An APF that is shorter in time passes less noise.",
     of: curved_apf, against: curved_apf_long, about: noise, trade_off: true}
  - {item: Figure 5, text: "The APF keeps signal better than f-x RNA.", of: curved_apf, against: curved_rna, about: signal}
  - {item: Figure 5, text: "The APF's artefacts have random trends, while those of f-x RNA run beside the events.",
     untestable: We have no measure of an artefact's direction. The figure shows both.}
  - {item: Figure 6, text: "With spikes, the APF keeps signal better than the t-x PF.",
     of: hybrid_apf, against: hybrid_pf, about: signal, note: *other_filter}
  - {item: Figure 6, text: "With spikes, the APF keeps signal better than f-x RNA.",
     of: hybrid_apf, against: hybrid_rna, about: signal}
  - item: Figure 6
    text: Spikes make the APF's result worse.
    checks:
      - {ours: hybrid_apf.mean_snr, below: curved_apf.mean_snr}
      - {ours: hybrid_apf.mean_signal_lost, above: curved_apf.mean_signal_lost}
      - {ours: hybrid_apf.mean_signal_damage, above: curved_apf.mean_signal_damage}
  - {item: Figure 6, text: "With spikes, larger smoothing radii reduce the artefacts.",
     of: hybrid_apf_smooth, against: hybrid_apf, about: noise, trade_off: true}
  - {item: Figure 6, text: "With spikes, smaller smoothing radii keep more signal.",
     of: hybrid_apf, against: hybrid_apf_smooth, about: signal, trade_off: true}
  - {item: Figure 8, text: "The APF makes fewer artefacts than f-x RNA.", of: sigmoid_apf, against: sigmoid_rna, about: artefacts}
  - item: Figure 8
    text: The APF removes most of the random noise.
    checks: [{ours: sigmoid_apf.mean_noise_passed, below: 50}, {ours: sigmoid_apf.mean_random_error, below: 50}]
    note: Most means more than half.
  - {item: Figure 8, text: "The APF preserves the truncations well.",
     reports: {signal damage (%): sigmoid_apf.mean_signal_damage, the same for f-x RNA: sigmoid_rna.mean_signal_damage}}
  - {item: Figure 10, text: "f-x-y RNA keeps signal better than f-x RNA.", of: french_rna, against: french_rna_2d, about: signal}
  - {item: Figure 10, text: "The t-x-y APF predicts more accurately than the t-x APF.",
     of: french_apf, against: french_apf_2d, about: quality}
  - {item: Figure 10, text: "The t-x-y APF makes fewer artefacts than f-x-y RNA.",
     of: french_apf, against: french_rna, about: artefacts}
  - {item: Figure 10, text: "With the 80 taps of eq. 6, the t-x-y APF makes fewer artefacts than f-x-y RNA.",
     of: french_apf_eq6, against: french_rna, about: artefacts}
  - {item: Figure 10, text: "Events are hard to see in what the t-x-y APF removes.",
     reports: {signal lost (%): french_apf.mean_signal_lost, signal damage (%): french_apf.mean_signal_damage}}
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
  - title: With patches in time, the stationary filter matches the adaptive one
    text: >-
      The paper's patches span the whole trace, so one filter must serve every event in it. With patches of
      32 traces by 32 samples, our defaults, the t-x PF gives {curved_pf_windows.mean_snr:.1f} dB on the curved
      model and {hybrid_pf_windows.mean_snr:.1f} dB with spikes. The APF, at the paper's settings, gives
      {curved_apf.mean_snr:.1f} and {hybrid_apf.mean_snr:.1f}. f-x deconvolution goes from
      {curved_decon.mean_snr:.1f} to {curved_decon_windows.mean_snr:.1f} dB. These settings were not chosen
      alike; the table of equal tuning is the fair comparison.
    sources: ["curve:144", "curve:150"]
    checks:
      - {ours: curved_pf_windows.mean_snr, above: curved_apf.mean_snr}
      - {ours: hybrid_pf_windows.mean_snr, above: hybrid_apf.mean_snr}
  - title: The recipe's "t-x PF" is a prediction-error filter
    text: >-
      It has taps on the predicted trace itself, which the text's eq. 1 and 2 exclude. Built from eq. 2, our
      filter loses {curved_pf.mean_signal_lost:.0f}% of the signal and passes
      {curved_pf.mean_noise_passed:.0f}% of the noise. With such taps it loses
      {curved_pef.mean_signal_lost:.0f}% and passes {curved_pef.mean_noise_passed:.0f}%. Neither is the authors'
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
      trace alone. On a part of the French model, 80 taps give {french_apf_eq6.mean_snr:.2f} dB and 120 give
      {french_apf.mean_snr:.2f}.
    sources: ["french:99"]

contests:
  - {data: curved, proposed: tx_apf, baselines: [fx_decon, tx_pf, fx_rna]}
  - {data: hybrid, proposed: tx_apf, baselines: [tx_pf, fx_rna]}
  - {data: sigmoid, proposed: tx_apf, baselines: [fx_rna]}
  - {data: french, proposed: txy_apf, baselines: [fxy_rna]}
