"""``python -m seisquiet.workflow.steps STEP [ARGUMENT ...]`` runs a step in the current folder."""

import atexit
import gc
import sys

from ..warm import hand_over, run_step

if __name__ == "__main__":
    # A step is short, and would spend much of its time searching its libraries for garbage.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    status = hand_over(sys.argv[1:])
    sys.exit(run_step(*sys.argv[1:]) if status is None else status)
