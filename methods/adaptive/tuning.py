"""Choose a method's settings from the noisy data alone."""

from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike, NDArray

from ..registry import Settings, lookup


def tune(method: str | Callable[..., NDArray], data: ArrayLike, /, **fixed: Any) -> Settings:
    """Choose a method's settings from the noisy data alone.

    Parameters
    ----------
    method
        A denoiser, or its name.
    data
        The noisy section or cube.
    **fixed
        Settings to keep as given.
    """
    return lookup(method).resolve(data, **fixed)
