# The rematch: every method on the same data, each with the same help. `design.py` says what the
# keys mean. No seed here was used while developing `auto` or `tune`.

families:
  ours: [auto, fk_wiener]
  papers:
    [fx_spf, fxy_spf, tx_spf, tx_sopf, fx_rna, fxy_rna, tx_apf, txy_apf, opt, plane_wave_opt]
  # Every other method is a baseline.

# Some kinds of noise here are outliers, which `auto` removes only on request. It is not told which.
asked:
  auto: {outliers: true}

field:
  files: [xline, elfgath, field0, image2d, real3d]
  methods: [auto, fx_spf, fxy_spf, tx_sopf, fx_rna, tx_apf, plane_wave_opt]

versions:
  whole:
    - models: &sections [shot, sigmoid, curved, folds, flat_avo]
      noises: &noises [white, band_limited, spiky, mixed, migrated, wild, swell, gaps]
      levels: &levels [-6, 0, 6]
      seeds: &seeds [1001, 1002, 1003, 1004, 1005]
      settings: [paper, default]
    # A cube has so many samples that one draw of the noise gives its SNR to about 0.1 dB.
    - {models: &cubes [qdome, cmp, french], noises: *noises, seeds: &seed [1001]}
    - {models: *cubes, levels: *levels, seeds: *seed, settings: [paper, default]}
    - {models: *cubes, methods: [auto], seeds: *seeds}
    - {models: *sections, seeds: *seed, settings: &searched [tune, clean]}
    - {models: *cubes, seeds: *seed, settings: *searched}

  small:
    - {models: [shot, sigmoid], methods: [auto], seeds: *seeds}
    - {models: [qdome, cmp], methods: [auto], seeds: [1001, 1002]}
    - {models: [qdome, cmp, shot], methods: [fk_wiener], seeds: *seed}
    - {models: [cmp], methods: [fxy_spf], seeds: *seed, settings: [paper, default]}
    - models: [qdome]
      methods: [fxy_spf]
      seeds: *seed
      settings: &every_way [paper, default, tune, clean]
    - {models: [shot], methods: [tx_sopf], seeds: *seed, settings: *every_way}
    - {models: [shot], methods: [fx_spf, fx_rna], seeds: *seed, settings: [paper, default]}
    - {models: [sigmoid], methods: [fx_spf, tx_sopf, fx_rna], seeds: *seed, settings: *every_way}
    - {models: [sigmoid], methods: [tx_apf], seeds: *seed, settings: [clean]}
    - {models: [shot], methods: [fx_decon], seeds: *seed, settings: [clean]}
    - {models: [sigmoid], seeds: *seed, settings: [paper, default]}
    - models: [sigmoid]
      noises: [band_limited, spiky, mixed, migrated, wild, swell, gaps]
      seeds: *seed
