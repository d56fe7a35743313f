"""What a function needs to declare its settings."""

from ..core.checks import Range as Range
