# What equal tuning found, by data set and method. `make retune` writes this file, and `make` scores
# these settings on other draws of the noise. `Tuned` in workflow/schema.py explains the keys.
cmp:
  curvelet:
    settings: {keep: 0.00952, scales: 4, threshold: hard}
    window_t: 109
    band: [0.0397, 0.5556]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 341
      starts_fell_short: [0.11, 1.55, 1.81, 0.0, 0.0]
    second_search_gained: 0.0
    whole_cube: {tuned: 7.25, defaults: 5.38}
  fx_spf:
    settings: {length_x: 3, lambda_f: 0.346, lambda_x: 0.997}
    window_t: 13
    band: [0.0714, 0.3889]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 355
      starts_fell_short: [0.45, 0.13, 0.59, 0.01, 0.0]
    second_search_gained: 0.01
    whole_cube: {tuned: 2.77, defaults: 1.46}
  fxy_rna:
    settings: {reach_x: 3, reach_y: 3, radius_f: 4, radius_x: 18, radius_y: 15, iterations: 17}
    window_t: 51
    band: [0.0476, 0.5159]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 536
      starts_fell_short: [0.08, 0.0, 0.4, 0.48, 0.55, 0.0]
    second_search_gained: 0.0
    whole_cube: {tuned: 8.56, defaults: 7.0}
  fxy_spf:
    settings: {reach_x: 3, reach_y: 2, lambda_f: 0.553, lambda_x: 6.05, lambda_y: 2.81, warmup: 11, path: snake, variation: 0.0}
    window_t: 27
    band: [0.0476, 0.5]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 579
      starts_fell_short: [0.9, 1.05, 2.27, 0.05, 0.0]
    second_search_gained: 0.0
    whole_cube: {tuned: 6.28, defaults: 3.91}
  fxy_ssa:
    settings: {rank: 2, damping: 4.46, window_y: 13, window_x: 12, window_t: 25, band_low: 0.0, band_high: 0.71}
    band: [0.0397, 0.5476]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 227
      starts_fell_short: [0.02, 0.0]
    second_search_gained: -0.02
    whole_cube: {tuned: 9.66, defaults: 9.09}
  structure_oriented:
    settings: {reach_x: 4, reach_y: 5, radius_t: 8, radius_x: 4, prefilter: 1, average: mean}
    window_t: 12
    band: [0.0476, 0.4921]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 337
      starts_fell_short: [0.06, 0.36, 0.0]
    second_search_gained: 0.0
    whole_cube: {tuned: 6.9, defaults: 4.28}
curved:
  fx_decon:
    settings: {length_x: 3, window_x: 29, window_t: 33, prewhitening: 0.0142, band_low: 0.0, band_high: 0.699}
    band: [0.0299, 0.2918]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 402
      starts_fell_short: [0.0, 0.04, 0.0]
    second_search_gained: 0.0
  fx_rna:
    settings: {reach_x: 6, radius_f: 3, radius_x: 31, iterations: 3}
    window_t: 41
    band: [0.0349, 0.2943]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 684
      starts_fell_short: [0.09, 0.42, 0.88, 1.07, 3.17, 3.51, 3.68, 0.0]
    second_search_gained: 0.01
  fx_ssa:
    settings: {rank: 3, damping: 1.91, window_x: 42, window_t: 44, band_low: 0.0, band_high: 0.471}
    band: [0.0299, 0.2968]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 370
      starts_fell_short: [0.19, 0.0, 0.0]
    second_search_gained: -0.01
  structure_oriented:
    settings: {reach_x: 13, reach_y: 3, radius_t: 1, radius_x: 5, prefilter: 2, average: mean}
    window_t: 260
    window_x: 167
    band: [0.0399, 0.2943]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 674
      starts_fell_short: [0.0, 0.01, 0.42, 0.0]
    second_search_gained: 0.27
  tx_apf:
    settings: {length_t: 23, reach_x: 7, radius_t: 23, radius_x: 21, iterations: 3, causal: false, regularisation: shaping}
    window_t: 155
    band: [0.0224, 0.3192]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 868
      starts_fell_short: [0.19, 0.0, 1.88, 2.19, 2.3, 2.45, 2.74, 0.0]
    second_search_gained: 0.0
  tx_pf:
    settings: {length_t: 7, reach_x: 4, window_t: 27, window_x: 25, prewhitening: 0.000538, own_trace: false}
    band: [0.0349, 0.2943]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 402
      starts_fell_short: [0.0, 0.06, 0.0]
    second_search_gained: 0.0
  tx_sopf:
    settings: {length_t: 11, reach_x: 5, lambda_t: 0.488, lambda_x: 0.0134, gamma_t: 0.0419, gamma_x: 0.037, weight: streaming}
    window_t: 19
    window_x: 20
    band: [0.0299, 0.2993]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 729
      starts_fell_short: [0.09, 2.01, 3.36, 3.46, 0.0]
    second_search_gained: -0.13
flat_avo:
  fx_ssa:
    settings: {rank: 1, damping: 4.74, window_x: 160, window_t: 91, band_low: 0.0, band_high: 0.652}
    band: [0.0795, 0.6556]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 1010
      starts_fell_short: [0.0, 0.0]
    second_search_gained: 0.05
  kl:
    settings: {rank: 1}
    window_t: 134
    window_x: 28
    band: [0.0795, 0.6556]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 324
      starts_fell_short: [0.0, 0.41, 0.41, 1.09, 0.0]
    second_search_gained: 0.0
  opt:
    settings: {terms: 2}
    window_t: 99
    band: [0.0795, 0.6556]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 172
      starts_fell_short: [0.0, 0.0, 0.0, 12.03, 0.0]
    second_search_gained: -0.03
  structure_oriented:
    settings: {reach_x: 27, reach_y: 0, radius_t: 60, radius_x: 36, prefilter: 2, average: mean}
    window_t: 105
    band: [0.0795, 0.6556]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 1156
      starts_fell_short: [0.0, 0.0, 0.13, 0.0]
    second_search_gained: -0.01
french:
  fxy_rna:
    settings: {reach_x: 3, reach_y: 3, radius_f: 5, radius_x: 26, radius_y: 7, iterations: 7}
    window_t: 55
    band: [0.0586, 0.5703]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 653
      starts_fell_short: [0.18, 0.2, 1.19, 2.17, 3.07, 0.02, 0.0]
    second_search_gained: 0.0
    whole_cube: {tuned: 16.12, defaults: 12.02}
  fxy_ssa:
    settings: {rank: 5, damping: 2.01, window_y: 12, window_x: 24, window_t: 23, band_low: 0.0, band_high: 0.726}
    band: [0.0547, 0.6094]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 226
      starts_fell_short: [0.02, 0.0]
    second_search_gained: 0.0
    whole_cube: {tuned: 18.11, defaults: 16.93}
  structure_oriented:
    settings: {reach_x: 1, reach_y: 15, radius_t: 7, radius_x: 5, prefilter: 1, average: mean}
    window_t: 12
    band: [0.0625, 0.5469]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 384
      starts_fell_short: [0.08, 0.55, 0.0]
    second_search_gained: 0.0
    whole_cube: {tuned: 14.19, defaults: 10.28}
  txy_apf:
    settings: {length_t: 7, reach_x: 2, reach_y: 2, radius_t: 16, radius_x: 15, radius_y: 6, iterations: 8, causal: false, regularisation: shaping, off_axes: false}
    window_t: 148
    band: [0.0586, 0.6406]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 805
      starts_fell_short: [0.72, 0.62, 1.64, 1.97, 2.82, 0.0, 0.0]
    second_search_gained: 0.0
    whole_cube: {tuned: 16.34, defaults: 16.25}
hybrid:
  fx_rna:
    settings: {reach_x: 3, radius_f: 31, radius_x: 15, iterations: 1}
    window_t: 21
    window_x: 155
    band: [0.0374, 0.2718]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 820
      starts_fell_short: [0.36, 0.59, 1.37, 1.48, 3.82, 3.93, 3.94, 0.0, 0.0]
    second_search_gained: -0.2
  fx_ssa:
    settings: {rank: 2, damping: 2.31, window_x: 36, window_t: 39, band_low: 0.0, band_high: 0.389}
    band: [0.0374, 0.2768]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 257
      starts_fell_short: [0.03, 0.0]
    second_search_gained: 0.0
  structure_oriented:
    settings: {reach_x: 11, reach_y: 4, radius_t: 15, radius_x: 9, prefilter: 2, average: median}
    window_t: 12
    window_x: 123
    band: [0.0374, 0.2718]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 681
      starts_fell_short: [0.04, 0.0, 0.7, 0.0]
    second_search_gained: 0.05
  tx_apf:
    settings: {length_t: 12, reach_x: 4, radius_t: 12, radius_x: 12, iterations: 2, causal: false, regularisation: shaping}
    window_t: 280
    window_x: 161
    band: [0.0349, 0.3192]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 851
      starts_fell_short: [0.23, 0.34, 2.02, 2.04, 2.06, 2.07, 2.21, 0.0]
    second_search_gained: 0.0
  tx_pf:
    settings: {length_t: 5, reach_x: 3, window_t: 20, window_x: 19, prewhitening: 0.000471, own_trace: false}
    band: [0.0399, 0.2743]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 402
      starts_fell_short: [0.03, 0.2, 0.0]
    second_search_gained: -0.06
qdome:
  fx_spf:
    settings: {length_x: 7, lambda_f: 0.00169, lambda_x: 0.00875}
    window_t: 25
    band: [0.06, 0.32]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 283
      starts_fell_short: [0.01, 0.83, 1.1, 0.0]
    second_search_gained: 0.0
    whole_cube: {tuned: 9.45, defaults: 7.35}
  fxy_rna:
    settings: {reach_x: 4, reach_y: 8, radius_f: 10, radius_x: 17, radius_y: 19, iterations: 7}
    window_t: 68
    band: [0.04, 0.355]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 653
      starts_fell_short: [0.13, 0.22, 1.42, 1.96, 2.82, 0.03, 0.0]
    second_search_gained: -0.01
    whole_cube: {tuned: 17.56, defaults: 15.14}
  fxy_spf:
    settings: {reach_x: 8, reach_y: 4, lambda_f: 0.00173, lambda_x: 0.187, lambda_y: 0.0118, warmup: 57, path: snake, variation: 0.0}
    window_t: 25
    band: [0.04, 0.345]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 462
      starts_fell_short: [1.36, 0.05, 2.39, 0.0]
    second_search_gained: 0.0
    whole_cube: {tuned: 16.98, defaults: 14.03}
  fxy_ssa:
    settings: {rank: 5, damping: 3.46, window_y: 40, window_x: 32, window_t: 28, band_low: 0.0, band_high: 0.872}
    band: [0.03, 0.365]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 226
      starts_fell_short: [0.06, 0.0]
    second_search_gained: 0.0
    whole_cube: {tuned: 19.97, defaults: 17.83}
  structure_oriented:
    settings: {reach_x: 6, reach_y: 11, radius_t: 10, radius_x: 20, prefilter: 3, average: mean}
    band: [0.03, 0.36]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 423
      starts_fell_short: [0.01, 0.03, 0.0]
    second_search_gained: 0.01
    whole_cube: {tuned: 17.47, defaults: 15.03}
shot:
  fx_decon:
    settings: {length_x: 6, window_x: 81, window_t: 42, prewhitening: 0.0281, band_low: 0.0, band_high: 0.249}
    band: [0.0379, 0.2575]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 402
      starts_fell_short: [0.11, 0.04, 0.0]
    second_search_gained: 0.0
  fx_rna:
    settings: {reach_x: 6, radius_f: 11, radius_x: 20, iterations: 1}
    window_t: 29
    window_x: 221
    band: [0.0279, 0.2395]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 348
      starts_fell_short: [0.25, 0.78, 1.9, 0.02, 0.0]
    second_search_gained: 0.0
  fx_ssa:
    settings: {rank: 1, damping: 3.32, window_x: 45, window_t: 55, band_low: 0.0, band_high: 0.579}
    band: [0.0279, 0.2535]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 258
      starts_fell_short: [0.04, 0.0]
    second_search_gained: 0.04
  structure_oriented:
    settings: {reach_x: 36, reach_y: 3, radius_t: 51, radius_x: 20, prefilter: 5, average: mean}
    window_t: 18
    window_x: 149
    band: [0.0339, 0.2455]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 778
      starts_fell_short: [0.15, 0.14, 3.84, 0.0, 0.0]
    second_search_gained: 0.0
  tx_sopf:
    settings: {length_t: 21, reach_x: 10, lambda_t: 8.12, lambda_x: 0.4, gamma_t: 0.348, gamma_x: 0.411, weight: streaming}
    window_t: 37
    window_x: 47
    band: [0.0279, 0.2535]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 601
      starts_fell_short: [0.45, 1.77, 3.75, 0.04, 0.0]
    second_search_gained: 0.0
sigmoid:
  fx_rna:
    settings: {reach_x: 9, radius_f: 4, radius_x: 6, iterations: 12}
    window_t: 66
    window_x: 173
    band: [0.045, 0.47]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 679
      starts_fell_short: [0.05, 0.06, 0.71, 0.73, 0.74, 0.85, 1.04, 0.0]
    second_search_gained: -0.06
  fx_ssa:
    settings: {rank: 3, damping: 2.88, window_x: 27, window_t: 33, band_low: 0.0, band_high: 0.969}
    band: [0.045, 0.47]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 258
      starts_fell_short: [0.02, 0.0]
    second_search_gained: 0.0
  structure_oriented:
    settings: {reach_x: 5, reach_y: 2, radius_t: 13, radius_x: 5, prefilter: 1, average: mean}
    window_t: 15
    window_x: 166
    band: [0.045, 0.47]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 635
      starts_fell_short: [0.0, 0.02, 0.03, 0.0]
    second_search_gained: 0.01
  tx_apf:
    settings: {length_t: 12, reach_x: 7, radius_t: 25, radius_x: 9, iterations: 11, causal: false, regularisation: shaping}
    window_t: 116
    window_x: 167
    band: [0.045, 0.475]
    search:
      optimiser: CMA-ES
      seed: 1
      runs: 846
      starts_fell_short: [0.01, 0.02, 0.24, 0.25, 0.35, 0.36, 0.6, 0.0]
    second_search_gained: -0.05
