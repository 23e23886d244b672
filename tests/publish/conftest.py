import os
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect, sync_playwright

from crittables.dataset.build import build
from crittables.dataset.spec import load_spec
from crittables.publish.edition import publish
from publish.chromium import Engine, NoChromiumError, launch

expect.set_options(timeout=60_000)  # so that a busy machine fails nothing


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


@pytest.fixture(scope="session")
def edition(tmp_path_factory):
    return published_from(Path(__file__).with_name("edition.toml"), tmp_path_factory.mktemp("edition"))


@pytest.fixture(scope="session")
def hostile(tmp_path_factory):
    return published_from(Path(__file__).with_name("hostile.toml"), tmp_path_factory.mktemp("hostile"))


@pytest.fixture(scope="session")
def by_rank(tmp_path_factory):
    return published_from(Path(__file__).with_name("by-rank.toml"), tmp_path_factory.mktemp("by-rank"))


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


@pytest.fixture
def visit(browser):
    """Opens a site in a new window. The test fails on any error, dialog or request that leaves the site."""
    contexts, faults = [], []

    def open_page(root, address="index.html", **options):
        root = root if isinstance(root, str) else root.as_uri() + "/"
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.root, page.requested = root, []

        def outside(route):
            faults.append(f"outside request: {route.request.url}")
            route.abort()

        page.route(lambda url: not url.startswith((root, "blob:")), outside)
        page.on("request", lambda request: page.requested.append(request.url.removeprefix(root)))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", lambda dialog: (faults.append(f"dialog: {dialog.message}"), dialog.dismiss()))
        page.goto(root + address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
