# %% [markdown]
# # Lesson 6: Choosing a method for a real file
#
# Until now we scored every result against the clean data. A real survey has none. Here we take a
# file through the steps that a processor would, and end with a choice and the evidence for it.
#
# The file is the field line of Liu and Li (2018), if `seisquiet fetch` has downloaded it. To use a
# file of your own, set `path` to it.

# %%
import os
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import platformdirs

from seisquiet import formats, methods, survey, synthetics
from seisquiet.figures import section, spectrum

plt.style.use("seisquiet.figures.style")
scratch = tempfile.TemporaryDirectory()
folder = Path(scratch.name)

downloads = os.environ.get("SEISQUIET_DATA") or platformdirs.user_cache_path("seisquiet") / "field"
path = Path(downloads).expanduser() / "xline.rsf"
stamp = "" if path.exists() else "STAND-IN: "
if stamp:
    print("STAND-IN: the field line is not here, so this is generated data.")
    path, layers = folder / "stand-in.rsf", synthetics.folds((240, 500))
    line = layers + synthetics.mixed_noise(layers.shape, 0.5 * float(layers.std()), 1, width=0.4)
    axes = formats.Axis(1, 1, "Trace"), formats.Axis(0, 0.004, "Time", "s")
    formats.write(path, line, like=formats.Dataset(line, axes))

# %% [markdown]
# ## Look before you filter
#
# `info` says how the file was understood. Check the sample interval and the geometry now, since a
# line that is taken for a cube gives a wrong result from any method.

# %%
found = survey.info(path)
for heading, text in found.facts[1:]:
    print(f"{heading:12}{text}")
print("odd:", found.notes or "nothing", "| problems:", found.problems or "none")

# %%
dataset = formats.read(path)
noisy, axes = dataset.data, dataset.axes
clip = float(np.quantile(np.abs(noisy), 0.99))
_, (left, right) = plt.subplots(1, 2, figsize=(7.6, 3.4), layout="constrained")
section(left, noisy, axes, clip=clip, title=f"{stamp}Input")
spectrum(right, {"Input": noisy}, axes[-1].step, title=f"{stamp}Its spectrum")
plt.show()

# %% [markdown]
# Decide now what must survive: faults, weak reflectors under strong ones, steep flanks. Decide
# before you filter, because a smooth picture is always pleasing afterwards.
#
# ## Rank the candidates
#
# `compare` estimates each method's error without clean data. The estimate rests on a measurement
# of the noise, and is rough. So we use only its order, as a short list and not as a verdict.

# %%
ranking = survey.compare(path, ["auto", "fx_decon", "fx_rna", "tx_sopf"]).ranking
for place, run in enumerate(ranking, start=1):
    print(f"{place}. {run.method:10} removes {run.removed:.0%} of the rms")

# %% [markdown]
# ## Look at what was removed
#
# Noise has no geology in it. Any reflector that you can follow in these panels was taken from the
# result.

# %%
results = {run.method: getattr(methods, run.method)(noisy) for run in ranking}
_, panels = plt.subplots(2, 2, figsize=(7.6, 6), layout="constrained", sharex=True, sharey=True)
for ax, (name, result) in zip(panels.flat, results.items(), strict=True):
    section(ax, noisy - result, axes, clip=clip / 2, title=f"{stamp}Removed by {name}")
    ax.label_outer()
plt.show()

# %% [markdown]
# ## Measure the leakage
#
# A number can support your eyes. If a method dims the layers, what it removed is locally a copy of
# what it kept. The **leakage** is their mean local similarity, from 0 to 1. Noise alone gives a
# small value by chance.

# %%
leakages = {name: methods.leakage(noisy, result) for name, result in results.items()}
for name, value in leakages.items():
    print(f"{name:10} has a leakage of {value:.2f}")

# %% [markdown]
# ## Plant an event
#
# We have no clean data, but we can add some. Plant a weak event that crosses the layers, filter
# again, and see how much of it is in the change. This tests each method on the file's own noise.

# %%
x, t = np.indices(noisy.shape)


def kept(name: str, slope: float) -> float:
    """The share of its amplitude that a planted event of this slope keeps."""
    phase = (np.pi * (t - t.mean() - slope * (x - x.mean())) / 10) ** 2
    event = noisy.std() * (1 - 2 * phase) * np.exp(-phase)
    change = getattr(methods, name)(noisy + event) - results[name]
    return float(np.sum(change * event) / np.sum(event**2))


shares = {name: kept(name, slope=1) for name in results}
for name, share in shares.items():
    print(f"{name:10} keeps {share:.0%} of the planted event")

# %% [markdown]
# ## Choose, and keep the record
#
# The layers come first, since they are what the survey was shot for. So our rule is: leave out each
# method that warns of lost signal, or whose leakage is over twice the lowest. Of the others, take
# the first in the ranking.
#
# The planted event shows the price of that choice. Report it. If weak events that cross the layers
# are what you seek, choose a method that keeps more of it, or give `add_back`. The page that `qc`
# writes holds the evidence for a colleague.

# %%
limit = 2 * min(leakages.values())
safe = [run.method for run in ranking if not run.loses_signal and leakages[run.method] <= limit]
chosen = safe[0] if safe else min(leakages, key=leakages.get)
done = survey.denoise(path, folder / "denoised.rsf", chosen, qc=folder / "qc.html")
print(f"{chosen} removed {done.removed:.0%} of the rms, with seisquiet {done.version}.")
print(f"It keeps {shares[chosen]:.0%} of a weak event that crosses the layers.")

# %% [markdown]
# ## In the viewer
#
# Run `seisquiet view` with the file's path. Choose a method, press **Pin**, choose another, and
# toggle between them with the space bar.
#
# ## Exercises
#
# **1.** Does the ranking by the planted event hold for a steep one, of four samples a trace?
#
# **2.** Your interpreter wants a smoother section. What does `strength=5` remove, and what does it
# cost the planted event?
#
# ### Solution 1

# %%
for name in results:
    print(f"{name:10} keeps {kept(name, slope=4):.0%} of a steep event")

# %% [markdown]
# ### Solution 2
#
# A higher strength takes whatever is weak beside the local reflectors, and a crossing event is.

# %%
phase = (np.pi * (t - t.mean() - (x - x.mean())) / 10) ** 2
event = noisy.std() * (1 - 2 * phase) * np.exp(-phase)
for strength in (1, 5):
    plain, planted = (methods.auto(data, strength=strength) for data in (noisy, noisy + event))
    removed = np.linalg.norm(noisy - plain) / np.linalg.norm(noisy)
    share = np.sum((planted - plain) * event) / np.sum(event**2)
    print(f"strength {strength}: removes {removed:.0%} of the rms, and keeps {share:.0%}")
