"""The HTTP server. It has two routes, the page and its frames, and neither takes a path."""

import asyncio
import contextlib
import itertools
import secrets
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from pydantic import ValidationError
from tornado.httpserver import HTTPServer
from tornado.netutil import bind_sockets
from tornado.web import Application, Finish, RequestHandler

from ..core.errors import InputError
from ..core.messages import option
from ..methods.registry import Method
from ..viewer.page import live_page
from .frames import FrameMaker
from .scenes import Scene
from .slices import Request
from .worker import Worker

LOOPBACK = "127.0.0.1"
# Any port will do, since SSH may forward another. A name that an outsider controls will not.
_HOSTS = (LOOPBACK, "localhost", "[::1]")
_LARGEST_REQUEST = 1 << 16


class _Session:
    """What the handlers share. Frames are made on one thread, and only the newest is wanted."""

    def __init__(self, frames: FrameMaker, page: str) -> None:
        self.frames, self.page = frames, page
        self.token = secrets.token_urlsafe(24)
        self.thread = ThreadPoolExecutor(1)
        self.numbers, self.newest = itertools.count(1), 0


class _Guarded(RequestHandler):
    """Refuses a request that lacks the token, or that was addressed to another host."""

    def initialize(self, session: _Session) -> None:
        self.session = session

    def set_default_headers(self) -> None:
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.set_header("X-Content-Type-Options", "nosniff")
        self.set_header("X-Frame-Options", "DENY")
        self.set_header("Cache-Control", "no-store")

    def prepare(self) -> None:
        token = self.request.query_arguments.get("token", [b""])[-1]
        if self.request.host_name not in _HOSTS or "Host" not in self.request.headers:
            self.refuse(403, f"this server answers only as {LOOPBACK} or localhost")
        if not secrets.compare_digest(token, self.session.token.encode()):
            self.refuse(403, "the token is missing or wrong; open the address that was printed")

    def refuse(self, status: int, reason: str) -> None:
        self.set_status(status)
        raise Finish(reason)


class _Page(_Guarded):
    def get(self) -> None:
        self.set_header("Content-Type", "text/html; charset=utf-8")
        self.write(self.session.page)


class _Frame(_Guarded):
    number = 0

    async def post(self) -> None:
        session = self.session
        try:
            request = Request.model_validate_json(self.request.body)
        except ValidationError:
            self.refuse(400, "that is not a request for a frame; load the page again")
        self.number = session.newest = next(session.numbers)
        making = session.thread.submit(
            session.frames.answer, request, lambda: session.newest == self.number
        )
        self.set_header("Content-Type", "application/octet-stream")
        self.write(await asyncio.wrap_future(making))

    def on_connection_close(self) -> None:
        if self.session.newest == self.number:  # The page was closed, so its run may stop.
            self.session.newest = 0


class _Missing(_Guarded):
    def prepare(self) -> None:
        super().prepare()
        self.refuse(404, "there is no such page; open the address that was printed")


@contextlib.contextmanager
def serving(
    title: str, lines: Sequence[str], scenes: Sequence[Scene], port: int, own: Sequence[Method] = ()
) -> Iterator[str]:
    """Serve the scenes on a thread while the block lasts, and yield the page's address.

    Port 0 is any that is free. The user's ``own`` methods are offered beside ours.
    """
    try:
        sockets = bind_sockets(port, LOOPBACK)
    except OSError as error:
        raise InputError(f"port {port}: {error.strerror}; give another {option('port')}") from None
    loop, stop = asyncio.new_event_loop(), asyncio.Event()

    async def serve() -> None:
        shared: dict[str, Any] = {"session": session}
        routes = [("/", _Page, shared), ("/frame", _Frame, shared), (".*", _Missing, shared)]
        application = Application(routes, log_function=lambda _: None)
        server = HTTPServer(application, max_body_size=_LARGEST_REQUEST)
        server.add_sockets(sockets)
        await stop.wait()
        server.stop()
        await loop.run_in_executor(None, session.thread.shutdown)
        await server.close_all_connections()

    with contextlib.closing(loop), contextlib.closing(Worker()) as worker:
        frames = FrameMaker(scenes, worker, own)
        session = _Session(frames, live_page(title, lines, frames.catalogue()))
        thread = threading.Thread(target=loop.run_until_complete, args=(serve(),))
        thread.start()
        try:
            yield f"http://{LOOPBACK}:{sockets[0].getsockname()[1]}/?token={session.token}"
        finally:
            session.newest = 0
            loop.call_soon_threadsafe(stop.set)
            thread.join()
