"""Snakemake, in a process that only the first interrupt stops.

Ctrl-C reaches it from the terminal, and again from the command that started it. The second would
abort its cancelling of the cluster's jobs.
"""

import signal
from typing import NoReturn


def _interrupt_once(*_: object) -> NoReturn:
    signal.signal(signal.SIGINT, lambda *_: None)  # Child processes would inherit SIG_IGN.
    raise KeyboardInterrupt


if __name__ == "__main__":
    from snakemake.cli import main

    signal.signal(signal.SIGINT, _interrupt_once)
    main()
