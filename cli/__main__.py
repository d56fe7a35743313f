"""The process that the ``seisquiet`` script and ``python -m seisquiet.cli`` start."""

import atexit
import gc
import sys

from .program import main


def start() -> None:
    """Run the command and exit."""
    # Numba and SciPy make many lasting objects. Searching them for garbage, while they load and
    # again at exit, would be a quarter of a short run.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    sys.exit(main())


if __name__ == "__main__":
    start()
