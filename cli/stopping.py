"""Make every request to stop act as Ctrl-C does, so that partial files are removed."""

import contextlib
import signal
import sys
import threading
from collections.abc import Iterator

_STOPS = ("SIGTERM", "SIGHUP", "SIGBREAK")  # Windows lacks the second, and only it has the third.
_RETRY_SECONDS = 0.1


@contextlib.contextmanager
def stops_as_interrupts() -> Iterator[None]:
    """Raise ``KeyboardInterrupt`` when a scheduler ends the job or the terminal is closed.

    Python drops an interrupt that lands in a finalizer, in a callback from C or in the hooks round
    a fork. A scheduler asks only once, so such an interrupt is sent again a moment later.
    """
    usual_hook = sys.unraisablehook

    def on_dropped(dropped: "sys.UnraisableHookArgs") -> None:
        if dropped.exc_type is KeyboardInterrupt:
            retry = threading.Timer(_RETRY_SECONDS, _interrupt)
            retry.daemon = True
            retry.start()
        else:
            usual_hook(dropped)

    stops = [stop for stop in _handled_by(signal.SIG_DFL) if stop.name in _STOPS]
    for stop in stops:
        signal.signal(stop, signal.default_int_handler)
    sys.unraisablehook = on_dropped
    try:
        yield
    finally:
        sys.unraisablehook = usual_hook
        for stop in stops:
            signal.signal(stop, signal.SIG_DFL)


def _handled_by(handler: object) -> list[signal.Signals]:
    return [each for each in signal.Signals if signal.getsignal(each) is handler]


def _interrupt() -> None:
    """Send one signal that interrupts. It may not be SIGINT, which a background job ignores."""
    for stop in _handled_by(signal.default_int_handler)[:1]:
        if sys.platform == "win32":
            signal.raise_signal(stop)
        else:  # Only a signal to the main thread ends its wait for a worker.
            signal.pthread_kill(threading.main_thread().ident or 0, stop)
