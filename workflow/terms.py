"""The terms that the report and the manual use for judging a result, each defined once."""

from ..methods.tuning.search import BUDGET

TERMS = {
    "SNR (dB)": "The energy of the clean data over that of the result's error, in decibels.",
    "signal lost (%)": (
        "How much weaker or stronger the events are on balance: the size of the error's projection "
        "on the clean data. Loss in one place can cancel overshoot in another."
    ),
    "signal damage (%)": (
        "The rms of the error that is the same in every draw of the noise, as a share of the clean "
        "data's. Nothing cancels in it, and it includes ghost events."
    ),
    "noise passed (%)": "How much of the noise survives in place: the error's projection on it.",
    "random error (%)": (
        "The rms of the error that changes from draw to draw, as a share of the noise's. It holds "
        "the noise that was passed, and the artefacts that were made from noise."
    ),
    "leakage": (
        "The mean local similarity of a result and what it removed. It needs no clean data. It "
        "flatters a projection, and counts noise that is only turned down."
    ),
    "events removed (%)": (
        "The removed energy that runs from trace to trace, as a share of the input's energy. It "
        "needs no clean data."
    ),
    "spread": (
        "The standard deviation of a margin over the draws of noise, or on field data over four "
        "strips. A margin counts only if its mean exceeds this and every draw agrees."
    ),
    "recipe": "The script that made a paper's figures, as its authors published it.",
    "stand-in": "Data that takes the place of a paper's own, where we lack that.",
    "rebuilt model": "A model that we made from the paper's description, "
    "and so is only a likeness.",
}

# These patterns find each term in running text.
TERM_PATTERNS = {term: term.partition(" (")[0] + "s?" for term in TERMS}

TUNING = (
    f"Every method gets the same search of {BUDGET} runs from "
    "its defaults, scored against the clean "
    "data on one draw of the noise. If a paper's own settings do better there, it keeps those. The "
    "SNRs are means over three other draws. Cubes are tuned "
    "and scored on a part, to save time. The "
    "search is short and scores the SNR alone, so a small lead could turn with a longer one."
)
