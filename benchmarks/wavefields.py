"""Kinds of wavefield, drawn at random, as lists of events.

Each kind takes the places ``y`` and ``x`` of the traces, the record's ``length`` and the
frequencies ``f``. Time is counted in periods of the wavelet, and distance in traces.
"""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

# An event has a time and a complex amplitude on each trace. Both may vary with frequency.
Event = tuple[NDArray, NDArray]


def shot(random: Generator, y: NDArray, x: NDArray, length: float, f: NDArray) -> list[Event]:
    """A source with no gain applied: a first arrival, reflections, and often ground roll."""
    aside = spread(random, 0.1, 4)
    offset = np.hypot(np.hypot(x - random.uniform(-0.1, 1) * x.max(), y - y.mean()), aside)
    slope, decay = spread(random, 0.05, 2.5), random.uniform(0.3, 1.8)
    absorption = np.pi * f / spread(random, 15, 300)
    first = np.minimum(slope * offset, random.uniform(1, 5) + 0.3 * slope * offset)
    events = [(2 + first, np.exp(-absorption * first) / offset**decay)]
    for depth in random.uniform(3, length, random.integers(3, 25)):
        time = np.hypot(depth, offset * slope * random.uniform(0.2, 0.5))
        events.append((2 + time, random.normal(0, 0.2) * np.exp(-absorption * time / 4) / time))
    if random.random() < 0.5:
        time = 3 * slope * offset / (1 + np.exp(-3 * f))
        events.append((3 + time, 8 * np.exp(-4 * f**2 - absorption * time) / offset**0.5))
    return events


def stack(random: Generator, y: NDArray, x: NDArray, length: float, f: NDArray) -> list[Event]:
    """Dense folded layers, up to aliased dips, with faults and a narrow bright spot."""
    wavelength = spread(random, 15, 120)
    fold = np.sin(2 * np.pi * (x + 0.6 * y) / wavelength + random.uniform(0, 7))
    relief = spread(random, 0.02, 0.7) * wavelength / (2 * np.pi) * fold
    for place in random.uniform(0, x.max(), random.integers(0, 4)):
        relief = relief + random.normal(0, 0.6) * (x + 0.3 * y > place)
    depths = random.uniform(-3, length + 3, round(length * spread(random, 0.3, 2)))
    events = [
        (z + relief * (0.5 + 0.5 * z / length), random.laplace() * (1 + 0.2 * np.sin(x / 9 + z)))
        for z in depths
    ]
    spot = np.abs(x - random.integers(x.max())) + 0 * y < random.integers(1, 5)
    return [*events, (events[0][0], random.uniform(0, 8) * spot)]


def crossing(random: Generator, y: NDArray, x: NDArray, length: float, f: NDArray) -> list[Event]:
    """A few planes and diffractions of very different sizes, some steep enough to alias."""
    events = []
    for _ in range(random.integers(1, 9)):
        along = x - random.uniform(0, x.max()) + random.normal(0, 0.5) * y
        slope, depth = spread(random, 0.02, 2), random.uniform(0.1, 0.9) * length
        size = spread(random, 0.03, 1) * np.exp(2j * np.pi * random.random())
        if random.random() < 0.5:
            events.append((depth + random.choice([-1, 1]) * slope * along, size + 0 * along))
        else:
            time = np.hypot(depth, slope * np.hypot(along, y))
            events.append((time, size * (depth / time) ** 3))
    return events


def vibrator(random: Generator, y: NDArray, x: NDArray, length: float, f: NDArray) -> list[Event]:
    """A shot before correlation, in which each arrival sweeps up or down through the band."""
    share = np.minimum(f / 2.5, 1) if random.random() < 0.7 else np.maximum(1 - f / 5, 0.5)
    delay = random.uniform(0.1, 0.35) * length * share
    return [(time + delay, size) for time, size in shot(random, y, x, length, f)]


def guided(random: Generator, y: NDArray, x: NDArray, length: float, f: NDArray) -> list[Event]:
    """Dispersed modes of a shallow layer, which ring for longer the further they go."""
    offset = np.hypot(x + spread(random, 1, 60), y)
    slope = spread(random, 0.1, 0.7) * length / offset.max()
    events = []
    for cutoff in random.uniform(0.2, 1.4, random.integers(1, 5)):
        slowness = slope * np.sqrt(np.maximum(1 - 0.8 * (cutoff / (f + 1e-6)) ** 2, 0.2))
        size = random.normal() * np.clip(4 * (f - cutoff), 0, 1) / offset**0.5
        events.append((2 + slowness * offset, size))
    return events


def earthquake(random: Generator, y: NDArray, x: NDArray, length: float, f: NDArray) -> list[Event]:
    """Silence, then P and S waves, whose codas differ more or less from station to station."""
    distance = np.hypot(np.hypot(x - random.uniform(-0.5, 1.5) * x.max(), y), 0.3 * x.max())
    front = (distance - distance.min()) / np.ptp(distance) * spread(random, 0.01, 0.2) * length
    onset, decay = random.uniform(0.2, 0.45) * length, spread(random, 0.05, 1.5) * length
    site = random.lognormal(0, random.uniform(0, 0.6), x.shape)
    scatter = spread(random, 0.03, 2)
    events = []
    for start, size in ((onset + front, 1), (1.3 * onset + 1.7 * front, random.uniform(1, 4))):
        events.append((start, size * site))
        for lag in random.uniform(0, length, round(length)):
            time = start + lag + np.abs(random.normal(0, scatter, x.shape))
            events.append((time, size * site * random.normal(0, 0.5) * np.exp(-lag / decay)))
    return events


def gather(random: Generator, y: NDArray, x: NDArray, length: float, f: NDArray) -> list[Event]:
    """A gather after moveout correction: amplitudes that change sign, and curved multiples."""
    far = (x / x.max()) ** 2 + 0 * y
    events = []
    for depth in random.uniform(1, length, round(length * spread(random, 0.2, 1.5))):
        curvature = random.uniform(1, 8) if random.random() < 0.15 else random.normal(0, 0.2)
        phase = np.exp(1j * random.normal(0, 0.5) * far**2)
        events.append(
            (depth + curvature * far, (random.laplace() + random.normal(0, 2) * far) * phase)
        )
    return events


def borehole(random: Generator, y: NDArray, x: NDArray, length: float, f: NDArray) -> list[Event]:
    """A vertical profile with slow tube waves, and a few levels that ring in loose casing."""
    steps = random.lognormal(0, 0.2, x.shape[1:]) * spread(random, 0.1, 0.6) * length / x.max()
    down, size = 2 + np.cumsum(steps, axis=0) + 0.1 * y, (1 + x / 10) ** -random.uniform(0.5, 2)
    pitch, loose = random.uniform(0.6, 2, x.shape), random.random(x.shape) < random.uniform(0, 0.2)
    ringing = loose * spread(random, 1, 10) / (1 + 1j * (f - pitch) * spread(random, 5, 40))
    events = [(down, size * (1 + ringing)), (random.uniform(2, 5) * down, random.normal() + 0 * x)]
    for level in random.integers(x.shape[1], size=8):
        above = random.normal(0, 0.1) * size[:, level, None] * (x <= level)
        events.append((2 * down[:, level, None] - down, above))
    return events


def blended(random: Generator, y: NDArray, x: NDArray, length: float, f: NDArray) -> list[Event]:
    """Two sources at once. The second fires at a different time on every trace."""
    dither = random.uniform(0, spread(random, 0.02, 0.5) * length, x.shape)
    second = [(time + dither, size) for time, size in shot(random, y, x, length, f)]
    return shot(random, y, x, length, f) + second


def echoes(random: Generator, y: NDArray, x: NDArray, length: float, f: NDArray) -> list[Event]:
    """A sounder on a rolling boat: a rough floor, its multiple, and layers that fade with depth."""
    heave = spread(random, 0.05, 1.5) * np.sin(x * spread(random, 0.2, 3) + 5 * y)
    floor = 0.25 * length + heave + random.normal(0, spread(random, 0.01, 0.3), x.shape)
    strength = random.lognormal(0, random.uniform(0, 0.4), x.shape)
    events = [
        (1.5 + 0 * x, random.uniform(0, 10) + 0 * x),
        (floor, 3 * strength),
        (2 * floor, -strength),
    ]
    for depth in random.uniform(0.5, 0.7 * length, random.integers(3, 30)):
        size = random.normal() * np.exp(-4 * depth / length) * strength
        events.append((floor + depth * (1 + 0.1 * np.sin(x / 25)), size))
    return events


KINDS = shot, stack, crossing, vibrator, guided, earthquake, gather, borehole, blended, echoes


def spread(random: Generator, low: float, high: float) -> float:
    """A number whose logarithm is uniform."""
    return float(np.exp(random.uniform(np.log(low), np.log(high))))
