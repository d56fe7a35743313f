"""What figures and pages call a method."""

import re

_WORDS = {
    "decon": "deconvolution",
    "plane_wave_opt": "plane-wave OPT",
    "wiener": "Wiener",
    "curvelet": "curvelet",
    "structure_oriented": "structure-oriented smoothing",
    "auto": "auto",
    "input": "input",
}


def method_label(method: str) -> str:
    """A method's name as the papers print it: ``fxy_spf`` is f-x-y SPF."""
    domain, _, rest = method.partition("_")
    if not re.fullmatch("[ft]xy?|fk", domain):
        domain, rest = "", method
    return f"{'-'.join(domain)} {_WORDS.get(rest, rest.upper())}".strip()
