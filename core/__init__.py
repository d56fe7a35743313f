"""What every other package stands on: errors, checks, array types, compilation and threads."""

import time

__version__ = "0.3.0"

IMPORT_TIME = time.time()  # The kernel cache distrusts sources that are newer than this.
