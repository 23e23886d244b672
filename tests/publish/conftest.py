import os
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

import pytest
from filelock import FileLock
from playwright.sync_api import expect, sync_playwright

from crittables.dataset.build import build
from crittables.dataset.spec import load_spec
from crittables.publish.edition import publish
from publish.chromium import Engine, NoChromiumError, launch

expect.set_options(
    timeout=int(os.environ.get("BROWSER_TIMEOUT", 60_000))
)  # so that a busy machine fails nothing


def published_from(spec, folder, url=None):
    plan = load_spec(str(spec))
    build(plan, folder / "dataset")
    pages = publish(folder / "dataset", folder / "site", None, lambda *_: None, url)
    return SimpleNamespace(spec=plan, dataset=folder / "dataset", site=folder / "site", pages=pages)


@pytest.fixture
def publish_spec(tmp_path):
    def run(text, url=None):
        (tmp_path / "spec.toml").write_text(text)
        return published_from(tmp_path / "spec.toml", tmp_path, url)

    return run


def published_once(name, tmp_path_factory):
    """For all of pytest's processes, which only read it."""
    base, spec = tmp_path_factory.getbasetemp(), Path(__file__).with_name(f"{name}.toml")
    folder = (base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base) / name
    with FileLock(folder.with_suffix(".lock")):
        if not (folder / "pages").exists():
            (folder / "pages").write_text(str(published_from(spec, folder).pages))
    pages = int((folder / "pages").read_text())
    return SimpleNamespace(
        spec=load_spec(str(spec)), dataset=folder / "dataset", site=folder / "site", pages=pages
    )


@pytest.fixture(scope="session")
def edition(tmp_path_factory):
    return published_once("edition", tmp_path_factory)


@pytest.fixture(scope="session")
def hostile(tmp_path_factory):
    return published_once("hostile", tmp_path_factory)


@pytest.fixture(scope="session")
def owned(tmp_path_factory):
    return published_once("owned", tmp_path_factory)


@pytest.fixture(scope="session")
def by_rank(tmp_path_factory):
    return published_once("by-rank", tmp_path_factory)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        try:
            started = launch(playwright)
        except NoChromiumError as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))
        yield started
        started.close()


@pytest.fixture(scope="module")
def engine(browser):
    return Engine(browser)


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def served(edition):
    """The site's address under a sub-path of a loopback server."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=edition.site.parent))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}/site/"
    server.shutdown()
    server.server_close()


@pytest.fixture(scope="module")
def spare_windows():
    """Those with the usual options are used again, since opening one takes longer than most tests."""
    return []


@pytest.fixture
def visit(browser, spare_windows):
    """Opens a site in a window. The test fails on any error, dialog or request that leaves the site."""
    opened, faults = [], []

    def open_page(root, address="index.html", **options):
        root = root if isinstance(root, str) else root.as_uri() + "/"
        page = spare_windows.pop() if spare_windows and not options else browser.new_page(**options)
        page.root, page.requested = root, []

        def note_request(request):
            page.requested.append(request.url.removeprefix(root))
            if not request.url.startswith((root, "blob:")):
                faults.append(f"outside request: {request.url}")

        listeners = {
            "request": note_request,
            "console": lambda message: message.type == "error" and faults.append(message.text),
            "pageerror": lambda error: faults.append(str(error)),
            "dialog": lambda dialog: (faults.append(f"dialog: {dialog.message}"), dialog.dismiss()),
        }
        for event, listener in listeners.items():
            page.on(event, listener)
        opened.append((page, listeners, options))
        page.goto(root + address)
        return page

    yield open_page
    for page, listeners, options in opened:
        for event, listener in listeners.items():
            page.remove_listener(event, listener)
        if options:
            page.close()
        else:
            page.evaluate("() => { try { sessionStorage.clear(); } catch {} }")
            page.goto("about:blank")
            spare_windows.append(page)
    assert faults == []
