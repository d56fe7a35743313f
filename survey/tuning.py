"""Choose a filter's settings from a panel, among those that its memory allows."""

import dataclasses

from ..methods.registry import Settings
from ..methods.tuning.blind import tune_filled
from .blocks import cut
from .filtering import Filter
from .panel import Panel

_SAMPLE_BYTES = 16 << 20


def with_tuning(chosen: Filter, panel: Panel) -> Filter:
    """The filter with all its settings. Those that it has already are kept."""
    method, memory, region = chosen.method, chosen.memory, panel.sample(_SAMPLE_BYTES)

    def check(settings: Settings) -> None:
        """Refuse settings with which not even the smallest block of the panel would fit."""
        if not method.stream:
            cut(panel, method, settings, memory)

    filled, recorded = panel.read(region), panel.recorded(region)
    settings = tune_filled(method, filled, recorded, chosen.settings, memory, check)
    return dataclasses.replace(chosen, settings=settings)
