"""Make every request to stop act as Ctrl-C does, so that partial files are removed."""

import contextlib
import signal
import sys
import threading
import traceback
from collections.abc import Iterator
from types import FrameType

_STOPS = ("SIGTERM", "SIGHUP", "SIGBREAK")  # Windows lacks the second, and only it has the third.
_RETRY_SECONDS = 0.1
# These modules take and release the compiler's locks in Python, where an interrupt can land.
_LOCKS = "llvmlite.binding.ffi", "numba.core.compiler_lock"
_LOCKING = "__enter__", "__exit__", "acquire", "release"


@contextlib.contextmanager
def stops_as_interrupts() -> Iterator[None]:
    """Raise ``KeyboardInterrupt`` when a scheduler ends the job or the terminal is closed.

    Python drops an interrupt that lands in a finalizer, in a callback from C or in the hooks round
    a fork. A scheduler asks only once, so such an interrupt is sent again a moment later. So is one
    that would leave a lock of the compiler held, since other threads would wait for it for ever.
    """
    usual_hook = sys.unraisablehook

    def on_dropped(dropped: "sys.UnraisableHookArgs") -> None:
        if dropped.exc_type is KeyboardInterrupt:
            _interrupt_later()
        else:
            usual_hook(dropped)

    stops = [stop for stop in _handled_by(signal.SIG_DFL) if stop.name in _STOPS]
    stops += _handled_by(signal.default_int_handler)
    usual_handlers = {stop: signal.signal(stop, _on_stop) for stop in stops}
    sys.unraisablehook = on_dropped
    try:
        yield
    finally:
        sys.unraisablehook = usual_hook
        for stop, handler in usual_handlers.items():
            signal.signal(stop, handler)


def _on_stop(_signal: int, frame: FrameType | None) -> None:
    for caller, _ in traceback.walk_stack(frame):
        if caller.f_globals.get("__name__") in _LOCKS and caller.f_code.co_name in _LOCKING:
            return _interrupt_later()
    raise KeyboardInterrupt


def _handled_by(handler: object) -> list[signal.Signals]:
    return [each for each in signal.Signals if signal.getsignal(each) is handler]


def _interrupt_later() -> None:
    retry = threading.Timer(_RETRY_SECONDS, _interrupt)
    retry.daemon = True
    retry.start()


def _interrupt() -> None:
    """Send one signal that interrupts. It may not be SIGINT, which a background job ignores."""
    for stop in _handled_by(_on_stop)[:1]:
        if sys.platform == "win32":
            signal.raise_signal(stop)
        else:  # Only a signal to the main thread ends its wait for a worker.
            signal.pthread_kill(threading.main_thread().ident or 0, stop)
