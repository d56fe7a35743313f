"""Every constant that shapes the result of ``auto``, in the order of its stages.

Sizes are in traces and samples.
A dictionary holds a value for a section, under 2, and one for a cube, under 3.
"""

from typing import NamedTuple


class Size(NamedTuple):
    """A window's width along x and y, its length, and how many cover a sample along each axis."""

    width: int
    length: int
    overlap: float


class WindowSizes(NamedTuple):
    """The windows of each pass."""

    pilot: tuple[Size, ...]
    mending: Size
    passes: tuple[tuple[Size, ...], ...]
    last: tuple[Size, ...]
    straight: tuple[Size, ...]  # Each is tried only if the one before proved to be of use.
    narrow: Size


SECTION = WindowSizes(
    pilot=(Size(16, 32, 3), Size(32, 32, 3)),
    mending=Size(48, 32, 3),
    passes=((Size(32, 32, 3),), (Size(64, 32, 3),)),
    last=(Size(24, 32, 3), Size(48, 16, 3), Size(80, 32, 3)),
    straight=(Size(48, 48, 3),),
    narrow=Size(6, 48, 3),
)
# The cost grows as the cube of the overlap, so it is 1.5 wherever more adds about 0.05 dB or less.
CUBE = WindowSizes(
    pilot=(Size(32, 32, 2),),
    mending=Size(32, 32, 2),
    passes=((Size(40, 32, 1.5),),),
    last=(Size(64, 40, 2), Size(40, 24, 2)),
    straight=(Size(32, 32, 1), Size(64, 64, 2)),
    narrow=Size(6, 32, 1.5),
)
SILENCE = 1e-12  # Only a wavelet with no noise on it fades below this share of the data's peak.
FEWEST_TRACES = 4  # With fewer wavenumbers than this, events and noise look alike.
PERIOD = 14  # The sizes suit events of up to this period. Longer periods stretch the windows.
LONGEST_STRETCH = 3

# Comparing a trace with those around it.
FRAME_STEP = 32  # Short-time spectra are this far apart, and twice as long.
NEIGHBOURHOOD = 41  # A trace is compared with this many.
TYPICAL_QUANTILE = 0.35  # It is below the median, since half of a neighbourhood may be wild.
WILD_LINE = 3  # A line is wild if it has this multiple of what is typical across the lines.
STEEPEST = 16  # Events are followed from trace to trace up to this slope.

# Spikes.
SPIKE = 4.5  # A spike exceeds the mean absolute value nearby by this factor, or 3.6 sigma.
SPIKE_SPAN = 63  # That mean is taken over this many samples.
SPIKE_MARGIN = 1.5  # It also exceeds by this factor what any two traces in line with it share.
STRONG_ARRIVAL = 10  # Where those share this many times the background, the margin grows.
SIGNAL_MISFIT = 0.5  # A misfit under this share of the pilot's own amplitude is geology.

# Bursts and wild traces.
BAND_STARTS = (0, 2, 4, 7, 11, 17, 24)  # These bins of a short-time spectrum start the bands.
LASTING_FRAMES = 15  # Lasting noise is judged by its median over this many frames.
FALSE_ALARMS = 1e-3  # Ordinary noise is suspected of being a burst with this probability.
SUSPECT_FALSE_ALARMS = 0.01, 0.05  # Brief and lasting suspects are turned down at these.
LEAST_EXCESS = 2.0  # No band is a burst with less than this multiple of the typical power.
UNEVEN = 3  # Nor with less than this multiple of the usual step between adjacent traces, in dB.
BRIEF_EVENT = 0.8, 3  # A frame that correlates this well across this many traces holds an event.
LASTING_EVENT = 0.93, 4  # Lasting noise is plainer, so it takes more to clear it.
CLIFF = 0.5  # A burst reaches this share of its excess, in dB, in one step from trace to trace.
FRAMES_AHEAD = 13  # It is also louder than the traces around it become within this many frames.
BURST_EXPONENT = 4  # A burst's gain is its limit over its power, raised to this.
EVENT_OVER_BURST = 2.5  # A frame this far beyond a wild trace's own spread holds an event.

# Mending gaps. The error of what fills one is taken as a multiple of the local power, which falls.
WIDEST_GAP = 24  # A wider hole is an edge of the data.
DAMAGED = 0.004  # Gaps get passes of their own if they make up this share of the data.
WHOLE = 0.999  # If this share of the data is no fill, the noise is measured as if none were.
PILOT_FILL_ERROR = 4.0
MENDING_FILL_ERRORS = (3.0, 1.5, 0.7, 0.3, 0.1)
LAST_FILL_ERROR = 0.01
FILL_SIZE = (9, 15)  # The local power is the mean over this width and length.
MOMENTUM = 0.7  # The fill overshoots by this share of its last change, which speeds it up.

# Noise that is unrelated from trace to trace. The second window is long, for steep events.
NOISE_WINDOWS = {2: (Size(32, 32, 2), Size(16, 128, 2)), 3: (Size(16, 32, 1), Size(8, 128, 1))}
EVENT_THRESHOLD = 5  # Noise exceeds this multiple of its mean power in under 1% of bins.
COARSE_ESTIMATE_MARGIN = 3  # The coarser estimates count only when this many times lower.
ROUNDING = 1e-6  # No noise is taken to be weaker than this share of the data's peak.

# Noise that is smooth from trace to trace. The three pairs are ramps: none is removed below a
# pair's first value, and all above its second.
SMOOTH_WINDOWS = {2: Size(48, 32, 3), 3: Size(32, 32, 2)}
FLOOR_WINDOWS = {2: 1200, 3: 400}  # The floor is steady enough with this many windows.
FLOOR_QUANTILE = 0.2  # The floor of a bin is this quantile of its power over the windows.
FEWEST_DOME_TRACES = 32  # With fewer, a gather's many slopes pass for a dome.
NARROWEST_DOME = 0.06  # A dome narrower than this, in cycles per trace, is like a reflector.
FIT_TOLERANCE = 0.2  # A dome touches the floor if their logarithms agree this well.
DOME_CORE = 0.1  # A dome is fitted where it has at least this share of its peak.
RIDGE_BINS = 2.5  # In a bent window, the event that it follows fills this many bins each way.
DOME_TOUCHING = 0.3, 0.4  # This share of a dome's power must touch the floor.
DOME_OVER_WHITE = 0.6, 1.0  # The dome's power is this multiple of the white noise's.
DOME_SHARE = 0.04, 0.07  # What touches is this share of the power of a typical window.
DOME_LEVEL = {2: 1.0, 3: 1.3}  # This scales the measured level, which errs low in a cube.
TRACE_POWER_MARGIN = 1.5  # The dome's power never exceeds this multiple of a typical trace's.

# Shrinkage.
SLOPE_RADIUS_X, SLOPE_RADIUS_T = 3, 7  # Slopes are averaged under Gaussians of these radii.
MENDING_SLOPE_RADIUS_X = 4.5
EVIDENCE_RADIUS = 1.3  # The observed power is averaged under a Gaussian of this many bins.
THRESHOLD_PER_LOG_BINS = 0.62  # The largest of n noise bins grows as ln n, and so does the level.
FIRST_PASS_BOOST = 1.5  # The first pass keeps more, since what it drops is hard to restore.
PILOT_POWER_FLOOR = 0.01  # This lets strong data restore an event that the pilot dropped.
LEAST_KEPT = 0.3  # Every window counts this as kept, so that an empty one has finite weight.

# Blending in the straight and the narrow windows.
OF_USE = 0.15  # Rough straight windows are of use if they get this share of the blend at any time.
RISK_MARGIN = 1.15  # A gain responds to noise, so more noise gets through than the gain alone says.
WHITE_FLATNESS = 0.87  # In white noise, the floor's lowest tenth is this share of its median.
RISK_RADIUS = 24  # The risk is averaged under a Gaussian of this many samples.
FAULT_SIZE = (3, 48)  # A fault is sought as a difference of this width and length.
FAULT_EXCESS = 4.0  # It has this multiple of the power that the traces around it have.

# Giving back what was removed, where that runs from trace to trace. Its correlation beyond chance
# is averaged over so many traces and frames, and then has a ramp. A wide mean shows a faint leak.
LEAKS = ((7, 5), (0.12, 0.35)), ((25, 13), (0.07, 0.17))

# A strength above 1.
MOST_EXTRA_STRENGTH = 15  # The excess over 1 levels off at this.
SHARE_PER_STRENGTH = 0.05  # Its square times this share of the local power counts as noise.
STRONG_FAULT_EXCESS = 2.0  # Little noise is left by now, so a fault need stand out less.
