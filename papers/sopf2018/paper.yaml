title: t-x streaming orthogonal prediction filter (SOPF)
citation: >-
  Liu, Y. and Li, B. (2018). Streaming orthogonal prediction filter in t-x domain for random noise
  attenuation. Geophysics, 83, F41-F48.
authors: Liu and Li (2018)
link: https://www.reproducibility.org/RSF/book/jlu/txsopf/paper_html/
recipes: https://github.com/ahay/src/blob/24dce85a3f6f4954f60452e7acdb03ab52a57809/book/jlu/txsopf

account:
  claims: >-
    The paper claims that its streaming orthogonal prediction filter (SOPF), which is updated sample by sample,
    removes as much noise as an iterative filter (f-x RNA), keeps more signal, and costs far less.
  checks:
    - {ours: shot_sopf.mean_gain, above: shot_rna.mean_gain}
    - {ours: shot_sopf.mean_random_error, above: shot_rna.mean_random_error}
    - {ours: shot_sopf.mean_snr, below: shot_rna.mean_snr}
  figure: 9
  found: >-
    The paper publishes no measured number. On the shot gather the events' gain is {shot_sopf.mean_gain:.2f} after the SOPF
    and {shot_rna.mean_gain:.2f} after f-x RNA, and {shot_sopf.mean_random_error:.0f}% of the noise is left against
    {shot_rna.mean_random_error:.0f}%. Which is better depends on what the user values, as the authors also say. Tuned equally
    for the SNR, the two give {shot.tuned_tx_sopf:.1f} and {shot.tuned_fx_rna:.1f} dB.
  sureness: >-
    Our filter agrees with the authors' program. Field data has no clean version, so its claims rest on a measure that
    we first tried on known losses.

# Settings are those of the authors' published recipes, which made the figures. Their f-x
# deconvolution takes whole traces, hence the long `window_t`.
experiments:
  curved_decon:
    sources: ["curvedmodel:78"]
    data: curved
    method: fx_decon
    settings: {length_x: 4, window_x: 10, window_t: 401}
    patches: {size: [80, 401]}
  curved_rna:
    sources: ["curvedmodel:125"]
    data: curved
    method: fx_rna
    settings: {reach_x: 3, radius_f: 20, radius_x: 10, iterations: 30}
  curved_sopf:
    sources: ["curvedmodel:146-151"]
    data: curved
    method: tx_sopf
    settings: {length_t: 7, reach_x: 4, lambda_t: 0.1, lambda_x: 0.08, gamma_t: 0.03, gamma_x: 0.05}

  shot_decon: {data: shot, method: fx_decon, settings: {length_x: 4, window_x: 20, window_t: 501}, sources: ["model:93"]}
  shot_rna: &shot_rna
    sources: ["model:126"]
    data: shot
    method: fx_rna
    settings: {reach_x: 4, radius_f: 3, radius_x: 20, iterations: 10}
    timed: true
  shot_sopf: &shot_sopf
    sources: ["model:64-69"]
    data: shot
    method: tx_sopf
    settings: &shot_settings {length_t: 11, reach_x: 3, lambda_t: 2.0, lambda_x: 0.8, gamma_t: 0.4, gamma_x: 1.0}
    timed: true

  line_decon: {data: xline, method: fx_decon, settings: {length_x: 4, window_x: 20, window_t: 700}, sources: ["data2:52"]}
  line_rna:
    sources: ["data2:85"]
    data: xline
    method: fx_rna
    settings: {reach_x: 5, radius_f: 3, radius_x: 20, iterations: 10}
    timed: true
  line_sopf: &line_sopf
    sources: ["data2:33-38"]
    data: xline
    method: tx_sopf
    settings: &line_settings {length_t: 6, reach_x: 5, lambda_t: 100, lambda_x: 1, gamma_t: 1, gamma_x: 10}
    timed: true

  # These are ours, for the claims and findings. Each changes one thing.
  shot_global: {<<: *shot_sopf, settings: {<<: *shot_settings, weight: global}}
  shot_rna_text: {<<: *shot_rna, settings: {reach_x: 5, radius_f: 3, radius_x: 20, iterations: 10}}
  shot_pf_windows: {label: t-x PF in small patches, data: shot, method: tx_pf, settings: &small {window_t: 32, window_x: 32}}
  curved_pf_windows: {label: t-x PF in small patches, data: curved, method: tx_pf, settings: *small}
  line_sopf_loose: {label: half the λ, <<: *line_sopf, timed: false, settings: {<<: *line_settings, lambda_t: 50, lambda_x: 0.5}}
  line_sopf_tight: {label: four times the λ, <<: *line_sopf, timed: false, settings: {<<: *line_settings, lambda_t: 400, lambda_x: 4}}
  shot_spf:
    data: shot
    method: tx_spf
    settings: {length_t: 11, reach_x: 3, lambda_t: 2.0, lambda_x: 0.8}

  growth_decon: &growth
    function: workflow.growth.measure
    options: {small: [300, 500], large: [3000, 500]}
    timed: true
    method: fx_decon
    settings: {length_x: 4, window_x: 20, window_t: 500}
  growth_rna:
    <<: *growth
    method: fx_rna
    settings: {reach_x: 4, radius_f: 3, radius_x: 20, iterations: 10}
  growth_sopf:
    <<: *growth
    method: tx_sopf
    settings: {length_t: 11, reach_x: 3, lambda_t: 20, lambda_x: 8, gamma_t: 4, gamma_x: 10}

# A stationary filter grows stronger with its windows, RNA with its radii, and a streaming filter with its λ.
curves:
  curved_decon: {scale: [window_x], by: [0.7, 2, 4, 8]}
  curved_pf_windows: &patches {scale: [window_t, window_x], by: [0.4, 0.6, 2]}
  curved_rna: &radii {scale: [radius_f, radius_x], by: [0.25, 0.5, 2, 4]}
  curved_sopf: &lambdas {scale: [lambda_t, lambda_x], by: [0.5, 0.7, 1.25, 1.6, 2, 3, 5]}
  shot_decon: {scale: [window_x], by: [0.5, 2, 4, 8]}
  shot_pf_windows: *patches
  shot_rna: {scale: [radius_f, radius_x], by: [0.33, 0.67, 1.33, 2]}
  shot_spf: {scale: [lambda_t, lambda_x], by: [0.35, 0.5, 0.7, 1.25, 1.6, 2]}
  shot_sopf: {scale: [lambda_t, lambda_x], by: [0.5, 0.7, 1.25, 1.6, 2]}

figures:
  1:
    caption: The curved model, and the same with band-limited uniform noise. The strong event's slope changes quickly.
    sources: ["curvedmodel:8-45"]
    panels: [curved.clean, curved.input]
  2:
    caption: >-
      The curved model after f-x deconvolution in five patches along x. Look for ghosts of the events in (a),
      and for the events themselves in (b).
    panels: [curved_decon.result, curved_decon.removed]
  3:
    caption: The curved model after f-x RNA. Compare the noise left in (a), and the events in (b), with Figure 2.
    panels: [curved_rna.result, curved_rna.removed]
  4:
    caption: >-
      The curved model after the t-x SOPF. The paper finds less signal in (b) than in Figure 3. The events still
      show in ours, as quiet bands: the SOPF loses little signal there, but gives the noise back with it.
    panels: [curved_sopf.result, curved_sopf.removed]
  5:
    caption: The shot gather, and the same with Gaussian noise that nearly hides its events.
    panels: [shot.clean, shot.input]
  6:
    caption: The shot gather after f-x deconvolution. Look at the noise left in (a).
    panels: [shot_decon.result, shot_decon.removed]
  7:
    caption: The shot gather after f-x RNA. Look for faint ghosts beside the events in (a).
    panels: [shot_rna.result, shot_rna.removed]
  8:
    caption: >-
      The shot gather after the t-x SOPF. The paper finds as much noise removed as in Figure 7; ours leaves
      more speckle in (a).
    panels: [shot_sopf.result, shot_sopf.removed]
  9:
    caption: >-
      The error of each result, amplified. An event here is lost signal, and speckle is noise let through. The
      paper prefers (b). In ours it has fewer events but stronger speckle, so its SNR is the lower.
    panels: [{show: shot_rna.error, gain: 3}, {show: shot_sopf.error, gain: 3}]
  10: {caption: "The time-migrated field line. Look at the speckle between its events.", size: [6, 5], panels: [xline.input]}
  11:
    caption: The field line after f-x deconvolution. An event in (b) is lost signal.
    size: &field [4.8, 4.8]
    panels: [line_decon.result, line_decon.removed]
  12:
    caption: The field line after f-x RNA. The paper finds fewer events in (b) than in Figure 11.
    size: *field
    panels: [line_rna.result, line_rna.removed]
  13:
    caption: The field line after the t-x SOPF. The paper finds no obvious event in (b).
    size: *field
    panels: [line_sopf.result, line_sopf.removed]

tables:
  1:
    caption: >-
      Cost, as published and as measured on 300 and then 3000 traces of 500 samples. Growth is the
      exponent of the number of traces. Memory is the peak beyond input and output, so it counts
      spectra and work arrays as well as the filters that the published storage counts.
    columns: [Method, Published storage, Published cost, Time (s), Growth of time, Memory (MB),
              Growth of memory]
    rows:
      - [f-x deconvolution, O(Na), O(Na Nf Nx Niter),
         "{growth_decon.small_seconds:.2g} → {growth_decon.large_seconds:.2g}",
         "{growth_decon.seconds_exponent:z.2f}",
         "{growth_decon.small_megabytes:.1f} → {growth_decon.large_megabytes:.1f}",
         "{growth_decon.megabytes_exponent:z.2f}"]
      - [f-x RNA, O(Na Nf Nx), O(Na Nf Nx Niter),
         "{growth_rna.small_seconds:.2g} → {growth_rna.large_seconds:.2g}",
         "{growth_rna.seconds_exponent:z.2f}",
         "{growth_rna.small_megabytes:.1f} → {growth_rna.large_megabytes:.1f}",
         "{growth_rna.megabytes_exponent:z.2f}"]
      - [t-x SOPF, O(Na Nt), O(Na Nt Nx),
         "{growth_sopf.small_seconds:.2g} → {growth_sopf.large_seconds:.2g}",
         "{growth_sopf.seconds_exponent:z.2f}",
         "{growth_sopf.small_megabytes:.1f} → {growth_sopf.large_megabytes:.1f}",
         "{growth_sopf.megabytes_exponent:z.2f}"]

claims:
  - {item: Abstract, text: "Stationary filters fail where the SOPF does not, even in patches; here on the shot gather.",
     of: shot_sopf, against: shot_pf_windows, about: signal, note: &windows "The rival is the t-x PF at our defaults."}
  - {item: Abstract, text: "Stationary filters fail where the SOPF does not, even in patches; here on the curved model.",
     of: curved_sopf, against: curved_pf_windows, about: signal, note: *windows}
  - {item: Abstract, text: "Orthogonalisation recovers more signal than the streaming filter alone.",
     of: shot_sopf, against: shot_spf, about: signal}
  - {item: Introduction, text: "Orthogonalisation strengthens the attenuation of noise.",
     of: shot_sopf, against: shot_spf, about: noise}
  - {item: Theory, text: "Before orthogonalisation, a smaller λ keeps the signal more accurately.",
     trend: shot_spf, favours: smaller, about: signal}
  - {item: Theory, text: "Before orthogonalisation, a larger λ leaves less noise in the result.",
     trend: shot_spf, about: noise}
  - {item: Theory, text: "Dividing sample by sample (eq. 17) gives an unstable weight.",
     untestable: "It follows from the equation, whose divisor passes through zero."}
  - item: Table 1
    text: The SOPF costs the least of the three methods.
    checks:
      - {ours: growth_sopf.large_times, below: growth_rna.large_times, quantity: time against f-x RNA (s)}
      - {ours: growth_sopf.large_times, below: growth_decon.large_times, quantity: time against f-x deconvolution (s)}
  - item: Table 1
    text: Each method's time grows in proportion to the traces.
    checks:
      - {<<: &linear {near: 1, within: 0.5}, ours: growth_decon.seconds_exponent, quantity: exponent of f-x deconvolution}
      - {<<: *linear, ours: growth_rna.seconds_exponent, quantity: exponent of f-x RNA}
      - {<<: *linear, ours: growth_sopf.seconds_exponent, quantity: exponent of the SOPF}
    note: A measured exponent is rounded to the nearest whole number.
  - {item: Table 1, text: "The SOPF stores less than f-x RNA.",
     ours: growth_sopf.large_megabytes, below: growth_rna.large_megabytes, quantity: memory (MB)}
  - {item: Figure 3, text: "f-x RNA performs better than f-x deconvolution.",
     of: curved_rna, against: curved_decon, about: quality, repeats: "Liu, Liu and Liu (2015)"}
  - {item: Figure 3, text: "f-x RNA passes less noise than f-x deconvolution.",
     of: curved_rna, against: curved_decon, about: noise}
  - {item: Figure 4, text: "On the curved model, the SOPF keeps signal better than f-x RNA.",
     of: curved_sopf, against: curved_rna, about: signal}
  - {item: Figure 4, text: "The SOPF avoids the artefacts of f-x RNA.", of: curved_sopf, against: curved_rna, about: artefacts}
  - {item: Figure 7, text: "On the shot gather, f-x RNA denoises better than f-x deconvolution.",
     of: shot_rna, against: shot_decon, about: quality}
  - {item: Figure 8, text: "The SOPF keeps signal about as well as f-x RNA.",
     of: shot_sopf, against: shot_rna, about: signal, as_good: true, trade_off: true, repeats: Figure 9}
  - {item: Figure 8, text: "f-x RNA smooths more strongly than the SOPF.",
     of: shot_rna, against: shot_sopf, about: noise, trade_off: true}
  - {item: Figure 8, text: "The SOPF removes as much noise as f-x RNA.",
     of: shot_sopf, against: shot_rna, about: noise, as_good: true}
  - {item: Figure 8, text: "A smaller λ makes the SOPF keep more signal.",
     trend: shot_sopf, favours: smaller, about: signal}
  - {item: Figure 8, text: "On the shot gather, the SOPF costs much less than f-x RNA.", ours: shot_sopf.times, below: shot_rna.times}
  - {item: Figure 9, text: "The SOPF's error shows that it keeps signal better than f-x RNA.",
     of: shot_sopf, against: shot_rna, about: signal}
  - {item: Figure 12, text: "f-x RNA leaves fewer events in the removed noise than f-x deconvolution.",
     of: line_rna, against: line_decon, about: signal}
  - {item: Figure 13, text: "The SOPF leaves fewer events in the removed noise than f-x RNA.",
     of: line_sopf, against: line_rna, about: signal}
  - {item: Figure 13, text: "On the field line, a smaller λ reduces the damage to the signal.",
     of: line_sopf_loose, against: line_sopf, about: signal,
     cases: [{when: "as λ falls from four times the paper's to the paper's", of: line_sopf, against: line_sopf_tight}],
     note: "The first case halves the paper's λ. A margin of under 0.01% of the input's energy does not count."}
  - {item: Figure 13, text: "On the field line, the SOPF is faster than f-x RNA.", ours: line_sopf.times, below: line_rna.times}
  - {item: Figure 13, text: "The SOPF improves the continuity of events and of the structure.",
     untestable: "It is judged by eye, and any smoothing would pass a measure of continuity."}

findings:
  - title: On the shot gather, a stationary filter in small patches has the higher SNR
    text: >-
      The t-x PF at our defaults gives {shot_pf_windows.mean_snr:.1f} dB, and the SOPF at the paper's settings
      {shot_sopf.mean_snr:.1f} dB. The paper's stationary baseline, f-x deconvolution, takes whole traces and gives
      {shot_decon.mean_snr:.1f} dB. The events' gain is {shot_pf_windows.mean_gain:.2f} after the t-x PF, and
      {shot_sopf.mean_gain:.2f} after the SOPF.
    sources: ["model:93"]
    checks: [{ours: shot_pf_windows.mean_snr, above: shot_sopf.mean_snr}]
  - title: On the shot gather, orthogonalisation lowers the SNR if λ stays the same
    text: >-
      The streaming filter alone gives {shot_spf.mean_snr:.2f} dB, and orthogonalised it gives
      {shot_sopf.mean_snr:.2f} dB. The step does what it is for: the events' gain rises from
      {shot_spf.mean_gain:.2f} to {shot_sopf.mean_gain:.2f}. But it turns the noise up too. With the
      global weight of eq. 16 the gain is {shot_global.mean_gain:.2f}, and the SNR {shot_global.mean_snr:.2f} dB.
    checks:
      - {ours: shot_sopf.mean_snr, below: shot_spf.mean_snr}
      - {ours: shot_sopf.mean_gain, above: shot_spf.mean_gain}
  - title: Leakage misranks the SOPF where the truth is known
    text: >-
      On the shot gather the SOPF's leakage is {shot_sopf.mean_leakage:.2f} and that of f-x RNA
      {shot_rna.mean_leakage:.2f}, although the SOPF loses less signal. Leakage counts noise that is only turned
      down as if it were signal.
    checks:
      - {ours: shot_sopf.mean_leakage, above: shot_rna.mean_leakage}
      - {ours: shot_sopf.mean_gain, above: shot_rna.mean_gain}
  - title: The recipes give f-x RNA two taps fewer than the text
    text: >-
      The text has 8, 10 and 12 taps for its three tests, and the recipes 6, 8 and 10. On the shot gather 8 taps
      give {shot_rna.mean_snr:.2f} dB, and 10 give {shot_rna_text.mean_snr:.2f}.
    sources: ["curvedmodel:125", "model:126", "data2:85"]

contests:
  - {data: curved, proposed: tx_sopf, baselines: [fx_decon, fx_rna]}
  - {data: shot, proposed: tx_sopf, baselines: [fx_decon, fx_rna]}
