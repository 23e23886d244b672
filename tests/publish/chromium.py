"""Starting Chromium, and running the calculator's modules in it."""

import os
import shutil
import tempfile
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import Error

from crittables.publish.site.rendering import Renderer
from crittables.publish.site.scripts import write_static

PHONE = {"width": 375, "height": 700}
COMPUTED = ("renyi", "kac", "pyke", "kuiper", "smirnov", "renyi2")
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


class NoChromiumError(Exception):
    pass


def launch(playwright):
    names = filter(None, (os.environ.get("CHROMIUM"), *BROWSERS))
    for path in (*filter(None, map(shutil.which, names)), None):
        try:
            return playwright.chromium.launch(executable_path=path, args=OFFLINE)
        except Error as error:
            reason = error.message.splitlines()[0]
    raise NoChromiumError(f"no Chromium starts; install one or set CHROMIUM ({reason})")


def serious_findings(page):
    found = Axe().run(page, options={"resultTypes": ["violations"], "preload": False}).response["violations"]
    return [(x["id"], x["nodes"][0]["html"]) for x in found if x["impact"] in ("serious", "critical")]


def tab_to(page, field):
    for _ in range(80):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.id") == field:
            return
    raise AssertionError(f"the keyboard does not reach {field}")


class Engine:
    """The script as it is published, on an empty page, where `use(name)` gives a module's exports."""

    def __init__(self, browser):
        with tempfile.TemporaryDirectory() as folder:
            write_static(Renderer(Path(folder), None, is_ours=True))
            script = (Path(folder) / "static/calculator.js").read_text(encoding="utf-8")
        self.page = browser.new_page()
        self.page.add_script_tag(
            content=script.replace('crittablesProgram("main.js")', "var use = crittablesProgram")
        )

    def run(self, function, argument=None):
        return self.page.evaluate(function, argument)

    def answers(self, name, questions):
        """`questions` are the arguments of one of the functions in answers.js. An error gives its message."""
        return self.run(
            """([name, questions]) => {
                const answer = use("answers.js").ANSWERS[name];
                return questions.map((given) => {
                    try { return answer(...given); } catch (error) { return { error: error.message }; }
                });
            }""",
            [name, questions],
        )
