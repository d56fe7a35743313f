"""``python -m seisquiet.cli``."""

import sys

from .program import main

sys.exit(main())
