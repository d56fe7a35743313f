"""Tuning a file's filter within its memory."""

import re

import numpy as np
import pytest

from seisquiet import survey, synthetics
from seisquiet.methods import InputError, snr


def test_tuned_settings_fit_wherever_the_defaults_do(tmp_path):
    # The sample that is tuned on is narrower than the smallest block, so larger filters fit it.
    clean = synthetics.sigmoid()[80:120]
    np.save(tmp_path / "in.npy", clean + synthetics.gaussian_noise(clean.shape, 8e-4, 1))

    def run(name, memory, **options):
        files = tmp_path / "in.npy", tmp_path / name
        survey.denoise(*files, "tx_apf", memory=memory, **options)
        return snr(clean, np.load(files[1]))

    with pytest.raises(InputError, match="smallest useful block") as refusal:
        run("none.npy", 1000)
    least = int(re.search(r"(\d+)M", str(refusal.value))[1]) * 10**6
    assert run("tuned.npy", least, tune=True) > run("plain.npy", least)
