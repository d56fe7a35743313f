# The rematch: every method on the same data, each with the same help. `design.py` says what the
# keys mean.

families:
  ours: [auto, fk_wiener]
  papers:
    [fx_spf, fxy_spf, tx_spf, tx_sopf, fx_rna, fxy_rna, tx_apf, txy_apf, opt, plane_wave_opt]
  # Every other method is a baseline.

field:
  files: [xline, elfgath, field0, image2d, real3d]
  methods: [auto, fx_spf, fxy_spf, tx_sopf, fx_rna, tx_apf, plane_wave_opt]

# Some kinds of noise are outliers, which `auto` removes only in the way `outliers`.
versions:
  whole:
    - {models: [curved, hybrid, sigmoid, shot, flat_avo, french, qdome, cmp], settings: [paper, default, outliers, tune, clean]}
    - models: [shot, sigmoid, curved, folds, flat_avo]
      noises: [white, band_limited, spiky, mixed, migrated, wild, swell, gaps]
      levels: [-6, 0, 6]
      draws: 5
      settings: [paper, default, outliers]
    # A cube has so many samples that one draw of the noise gives its SNR to about 0.1 dB.
    - models: &cubes [qdome, cmp, french]
      noises: &others [band_limited, spiky, mixed, migrated, wild, swell, gaps]
      settings: &plain [default, outliers]
    - {models: *cubes, noises: [white], levels: [-6, 6], settings: [paper, default]}

  small:
    - {models: [curved, hybrid, sigmoid, shot, flat_avo]}
    - {models: [sigmoid], settings: [default]}
    - {models: [sigmoid], methods: [tx_sopf], settings: [tune]}
    - {models: [qdome, cmp], methods: [auto, fxy_spf], settings: [paper, default]}
    - {models: [sigmoid], noises: *others, settings: *plain}
