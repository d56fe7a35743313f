"""Samples that are stored as counts, with a scale and an offset that give their true values."""

from dataclasses import dataclass
from typing import Self

import h5py
import numpy as np
from numpy.typing import NDArray

from ..grid import TraceIndices
from ..traces import Records

_OPTODAS_SCALE = "header/dataScale"


@dataclass(frozen=True)
class PackedTraces:
    """Traces whose true values are ``scale * counts + offset``. The ``nulls`` are counts too."""

    counts: Records
    scale: float
    offset: float
    nulls: tuple[float, ...]

    @classmethod
    def of(cls, dataset: h5py.Dataset, counts: Records) -> Self:
        """The packing that the CF conventions of NetCDF describe, or that OptoDAS does."""
        attributes = dataset.attrs
        scales = _numbers(attributes.get("scale_factor"))
        if dataset.name == "/data" and isinstance(dataset.file.get(_OPTODAS_SCALE), h5py.Dataset):
            scales += _numbers(dataset.file[_OPTODAS_SCALE][()])
        offsets = _numbers(attributes.get("add_offset"))
        nulls = (
            *_numbers(attributes.get("_FillValue")),
            *_numbers(attributes.get("missing_value")),
        )
        return cls(counts, next(filter(None, scales), 1.0), next(iter(offsets), 0.0), nulls)

    @property
    def count(self) -> int:
        """The number of traces."""
        return self.counts.count

    @property
    def nt(self) -> int:
        """The samples in a trace."""
        return self.counts.nt

    @property
    def dtype(self) -> np.dtype:
        """The type that ``read`` returns. Beside a large offset, float32 would lose the counts."""
        return np.dtype(float) if self.offset else self.counts.dtype

    @property
    def null(self) -> float | None:
        """The value that ``read`` returns for every null."""
        return float(self._true(np.array(self.nulls[0]))) if self.nulls else None

    def read(self, indices: TraceIndices) -> NDArray:
        """The true values of these traces."""
        counts = self.counts.read(indices)
        for null in self.nulls[1:]:
            counts[counts == null] = self.nulls[0]
        return self._true(counts)

    def as_counts(self, indices: TraceIndices, samples: NDArray, is_noise: bool) -> NDArray:
        """What to store for new ``samples``. Those that are masked keep their old counts."""
        counts = (np.asarray(samples) - (0 if is_noise else self.offset)) / self.scale
        if np.ma.is_masked(samples):
            return np.where(np.ma.getmask(samples), self.counts.read(indices), counts)
        return counts

    def _true(self, counts: NDArray) -> NDArray:
        values = counts.astype(self.dtype, copy=False)
        return values if (self.scale, self.offset) == (1, 0) else self.scale * values + self.offset


def _numbers(value: object) -> list[float]:
    values = np.ravel(np.asarray(value))
    return values[np.isfinite(values)].tolist() if values.dtype.kind in "fiu" else []
