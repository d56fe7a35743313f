"""The solver behind all four methods: the result of ``plain.py``, rearranged to be fast and small.

It runs the Lanczos process, of which conjugate gradients are a by-product, in one of two ways:

- **whole**, with three sets of fields as large as the data, or
- **sliced**, when nothing couples the frequencies but the step lengths. Each frequency then runs
  alone, with fields of one plane only, and leaves a small tridiagonal matrix. Conjugate gradients
  on all those matrices together take exactly the steps that they would take on the whole system.
"""

import dataclasses
import itertools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Samples
from ...core.errors import InputError
from ...core.machine import memory_shortfall
from ...core.threads import in_parallel, threads
from ._lanczos import Step, lanczos
from ._lanczos_kernels import energy_of
from ._layout import Layout
from .plain import conjugate_gradients
from .taps import Stencil

# Iterations end early once the residual has shrunk by this much: float32 can do no better.
_TOLERANCE = 1e-6
# The share of the data's energy by which rounding may put the objective out.
_ROUNDING_ALLOWANCE = 1e-5


@dataclass(frozen=True)
class Problem:
    """A system on a cube of ``shape``, which is a complex spectrum or else real samples."""

    shape: tuple[int, ...]
    spectral: bool
    stencil: Stencil
    radii: tuple[int, int, int]
    iterations: int
    in_halves: bool = False

    @property
    def sliced(self) -> bool:
        """Whether frequencies can run alone, and what they must keep is less than the fields."""
        separable = self.spectral and self.shape[0] > 1 and self.radii[2] == 1
        return separable and self.iterations <= 3 * self.stencil.within(self.shape).count

    def layout(self) -> Layout:
        """The layout of the whole system, or of one frequency."""
        shape = (*self.shape[:2], 1) if self.sliced else self.shape
        return Layout(shape, 2 if self.spectral else 1, self.stencil, self.radii, self.in_halves)

    def peak_bytes(self) -> int:
        """The memory that solving takes, beyond the data."""
        layout, bins = self.layout(), self.shape[2]
        packed = 4 * layout.size
        if not self.sliced:
            in_flight = 6 + (layout.groups if layout.grid.lines == 1 else 0)
            return layout.bytes(layout.workers) + in_flight * packed
        each_thread = layout.bytes(1) + 4 * packed
        return min(threads(), bins) * each_thread + (self.iterations + 2) * bins * packed


def autoregression(
    data: NDArray,
    stencil: Stencil,
    radii: tuple[int, int, int],
    iterations: int,
    in_halves: bool = False,
) -> NDArray:
    """Predict a float32 or complex64 cube from itself. The radii are in the order of its axes."""
    problem = Problem(data.shape, np.iscomplexobj(data), stencil, radii, iterations, in_halves)
    refuse_if_too_large(problem)
    return solve(problem, data, summed_power(data, stencil))


def solve(problem: Problem, data: NDArray, power: float) -> NDArray:
    """Solve the system, scaled to unit rms on the basis that ``U`` has this summed ``power``."""
    if power == 0:
        return np.zeros_like(data)
    scale = math.sqrt(power / (problem.stencil.count * data.size))
    solver = _solve_sliced if problem.sliced else _solve_whole
    predicted = solver(problem, data / scale)
    predicted *= scale
    return predicted


def summed_power(data: NDArray, stencil: Stencil) -> float:
    """The sum of squares of all entries of ``U``, in float64."""
    stencil, (ny, nx, nt) = stencil.within(data.shape), data.shape
    uses = np.zeros(nt)
    for shift in stencil.shifts:
        uses[_read_by(shift, nt)] += 1
    traces = np.array([(np.square(np.abs(line), dtype=float) * uses).sum(axis=1) for line in data])
    offsets = dataclasses.replace(stencil, shifts=range(1)).taps()
    return math.fsum(traces[_read_by(dy, ny), _read_by(dx, nx)].sum() for dy, dx, _ in offsets)


def _read_by(shift: int, count: int) -> slice:
    return slice(max(shift, 0), count + min(shift, 0))


def refuse_if_too_large(problem: Problem, copies: int | None = None) -> None:
    """Refuse what this solver cannot hold, or another that keeps ``copies`` of the data a tap."""
    each_copy = 4 * math.prod(problem.shape) * problem.stencil.count
    needed = copies * each_copy if copies else problem.peak_bytes()
    if (available := memory_shortfall(needed, free=True)) is not None:
        raise InputError(
            f"{problem.stencil.count} taps on this data need {needed / 1e9:,.1f} GB of memory but "
            f"{available / 1e9:,.1f} GB is free; use fewer taps, or filter the data in patches"
        )


def _solve_whole(problem: Problem, data: NDArray) -> NDArray:
    """Conjugate gradients from the Lanczos steps, by factoring their matrix as it grows.

    Each step lowers the objective ``|d - U H p|² + p·(I - H²) p`` by a known amount. A misfit above
    the objective shows that rounding error has taken over, so that step is not taken.
    """
    layout = problem.layout()
    misfit, direction = layout.pack(data), np.zeros(layout.size, np.float32)
    objective = (1 + _ROUNDING_ALLOWANCE) * energy_of(misfit)
    # With these starting values, the first residual is the length of the right-hand side.
    pivot, weight, first_residual = math.inf, -1.0, 0.0
    for k, step in enumerate(itertools.islice(lanczos(layout, data, True), problem.iterations)):
        # One more row of the tridiagonal matrix's LDLᵀ factors gives the residual and the pivot.
        residual = -step.coupling * weight
        pivot = step.diagonal - step.coupling**2 / pivot
        if k == 0:
            first_residual = residual
        if abs(residual) < _TOLERANCE * first_residual or pivot <= _TOLERANCE * step.diagonal:
            break
        weight = residual / pivot
        objective -= residual * weight
        # The search direction is kept as its prediction U H p, which is only as large as the data.
        direction *= -step.coupling / pivot
        direction += step.predicted * (1 / (step.norm * pivot))
        smaller = misfit - residual * direction
        if energy_of(smaller) > objective:
            break
        misfit = smaller
    return data - layout.unpack(misfit)


def _solve_sliced(problem: Problem, data: NDArray) -> NDArray:
    """Lanczos steps at each frequency, then a weight for each step. It overwrites ``data``."""
    layout, bins = problem.layout(), range(data.shape[2])

    def run(f: int) -> list[Step]:
        steps = lanczos(layout, data[..., f : f + 1], False)
        return list(itertools.islice(steps, problem.iterations))

    runs = in_parallel(run, bins)
    weights = _joint_weights(runs, problem.iterations)

    def combine(f: int) -> None:
        result: Samples = np.zeros(layout.size, np.float32)
        for step, weight in zip(runs[f], weights[f].tolist(), strict=False):
            result += weight / step.norm * step.predicted
        data[..., f : f + 1] = layout.unpack(result)

    in_parallel(combine, bins)
    return data


def _joint_weights(runs: list[list[Step]], iterations: int) -> NDArray:
    """Conjugate gradients on the matrix that has each run's tridiagonal matrix as a block."""
    coupling, diagonal, target = np.zeros((3, len(runs), iterations))
    for f, steps in enumerate(runs):
        coupling[f, : len(steps)] = [step.coupling for step in steps]
        diagonal[f, : len(steps)] = [step.diagonal for step in steps]
    target[:, 0] = coupling[:, 0]

    def operator(weights: NDArray) -> NDArray:
        product = diagonal * weights
        product[:, 1:] += coupling[:, 1:] * weights[:, :-1]
        product[:, :-1] += coupling[:, 1:] * weights[:, 1:]
        return product

    return conjugate_gradients(operator, target, iterations, _TOLERANCE)
