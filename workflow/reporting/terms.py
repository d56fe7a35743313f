"""The terms that the report and the manual use for judging a result, each defined once."""

TERMS = {
    "SNR (dB)": "The energy of the clean data over that of the result's error, in decibels.",
    "events' gain": "The amplitude that the events keep, on balance. Below 1 they were dimmed, and "
    "above 1 turned up. It is the result's projection on the clean data.",
    "signal damage (%)": "The rms of the error that is the same in every draw of the noise, as a "
    "share of the clean data's. It holds dimming, overshoot and ghost events alike.",
    "noise left (%)": "The rms of the error that changes from draw to draw, as a share of the "
    "noise's. It holds the noise that was passed, and the artefacts that were made from noise.",
    "events removed (%)": "The removed energy that runs along the input's layers, between traces 8 "
    "to 16 apart, as a share of the input's energy. It needs no clean data.",
    "leakage": "The mean local similarity of a result and what it removed. It needs no clean data, "
    "but counts noise that is only turned down.",
    "spread": "The standard deviation of a margin over the draws of noise, or on field data over "
    "four spans of time. A margin counts only if its mean exceeds this, and nine draws in ten "
    "agree.",
    "trade-off curve": "The noise that a method leaves, against the signal that it loses, as the "
    "setting that governs its strength changes.",
    "recipe": "The script that made a paper's figures, as its authors published it.",
    "stand-in": "Data that takes the place of a paper's own, where we lack that.",
    "rebuilt model": "A likeness of a paper's model, which we made from its description.",
}

NAMES = {
    "t-x, t-x-y": "A method that works on samples in time (t) and space (x, y).",
    "f-x, f-x-y": "A method that works on each frequency (f) across space.",
    "f-k": "The spectrum over frequency and wavenumber (k).",
    "APF": "Adaptive prediction filter.",
    "AVO": "Amplitude versus offset: how an event's strength changes across a gather.",
    "CMA-ES": "Covariance matrix adaptation evolution strategy, a search that needs no gradient.",
    "CMP": "Common midpoint. The traces of a CMP gather share the point halfway between source and "
    "receiver.",
    "EMD, EMDPF": "Empirical mode decomposition, and its form with predictive filtering.",
    "KL": "Karhunen-Loève filter, which keeps the largest singular values of a section.",
    "OPT": "Orthogonal polynomial transform.",
    "PF": "Prediction filter. Alone, it means one that is constant within each window.",
    "PWD": "Plane-wave destruction, a way to measure the slopes of events.",
    "RNA": "Regularised nonstationary autoregression, an adaptive prediction of each frequency.",
    "rms": "Root mean square.",
    "SOPF": "Streaming orthogonal prediction filter.",
    "SPF": "Streaming prediction filter.",
    "SSA": "Singular spectrum analysis, which reduces the rank of each frequency's Hankel matrix.",
    "qdome": "A synthetic cube of layers, with a dome and a fault.",
    "sigmoid": "A synthetic section of folded layers, with a fault.",
    "French model": "A synthetic cube of curved events that cross, before stacking.",
}

TUNING = (
    "Each method's settings were searched jointly against the clean data, by CMA-ES with restarts. "
    "Every method could also work in windows, and keep only a band of frequencies. The settings "
    "found are recorded, and `make retune` repeats the search. Each run scores them afresh, on "
    "draws of the noise that no search saw. Cubes are tuned and scored on whole traces of a part, "
    "and checked once on the whole cube."
)
