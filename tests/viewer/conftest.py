"""A live server, and a real browser that watches for errors and outside requests."""

import contextlib
import shutil
import subprocess
import sys

import pytest

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
QUIET = "quic background-networking component-update sync gpu"


@pytest.fixture(scope="session")
def serve():
    """``with serve(words) as address`` runs ``seisquiet view``, which must then stop cleanly."""

    @contextlib.contextmanager
    def serving(*words, **options):
        command = [sys.executable, "-m", "seisquiet.cli", "view", "--no-browser", *map(str, words)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        with subprocess.Popen(command, **pipes, **options) as server:
            try:
                address = server.stdout.readline().strip()
                assert address, server.stderr.read()
                yield address
            finally:
                server.terminate()
                serving.said = server.communicate(timeout=30)[1]
        assert server.returncode == 0
        assert "Traceback" not in serving.said

    return serving


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    assert path, "install Chromium, or run .ci/chromium"
    with sync_playwright() as playwright:
        flags = [f"--disable-{name}" for name in QUIET.split()]
        with playwright.chromium.launch(executable_path=path, args=flags) as launched:
            yield launched


@pytest.fixture
def visit(browser):
    """``visit(address, **context)`` gives a page. Any error or outside request fails the test."""
    faults = []
    with contextlib.ExitStack() as contexts:

        def opened(address, width=1400, within=None, **options):
            own = (within or address.partition("?")[0], "data:", "blob:")
            size = {"width": width, "height": 850}
            page = contexts.enter_context(browser.new_context(viewport=size, **options)).new_page()
            page.set_default_timeout(90_000)
            page.on("console", lambda said: said.type == "error" and faults.append(said.text))
            page.on("pageerror", lambda error: faults.append(error))
            page.on("request", lambda asked: asked.url.startswith(own) or faults.append(asked.url))
            page.goto(address)
            return page

        yield opened
    assert faults == []
