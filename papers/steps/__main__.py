"""``python -m seisquiet.papers.steps STEP [ARGUMENT ...]``: run one step, in the current folder."""

import importlib
import sys

from ...methods.checks import InputError

if __name__ == "__main__":
    step, *arguments = sys.argv[1:]
    try:
        importlib.import_module(f".{step}", __package__).run(*arguments)
    except InputError as error:
        sys.exit(f"seisquiet: {error}")
