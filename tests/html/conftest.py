"""Headless Chromium, where there is one. Every page opened must stay silent and off the network."""

import os
import shutil

import pytest

from tests.html.support import page_of

VARIABLE = "IFCCONNCHECK_CHROMIUM"
PROGRAMS = ("chromium", "chromium-browser", "google-chrome", "chrome")


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="the browser tests need playwright")
    program = os.environ.get(VARIABLE) or next(filter(None, map(shutil.which, PROGRAMS)), None)
    if not program:
        pytest.skip(f"the browser tests need Chromium: put it on PATH, or its path in {VARIABLE}")
    with api.sync_playwright() as playwright:
        # SwiftShader gives WebGL on a machine with no graphics card.
        flags = ["--disable-background-networking", "--enable-unsafe-swiftshader"]
        launched = playwright.chromium.launch(executable_path=program, args=flags)
        yield launched
        launched.close()


@pytest.fixture
def visit(browser, tmp_path):
    """Opens an audit's report from a file, as someone who was mailed it would."""
    path, complaints, requests, pages = tmp_path / "report.html", [], [], []

    def open_report(result, link="", before="", scripts=True):
        path.write_bytes(page_of(result))
        page = browser.new_page(viewport={"width": 1280, "height": 900}, java_script_enabled=scripts)
        pages.append(page)
        page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("request", lambda request: requests.append(request.url))
        page.add_init_script(before)
        page.goto(path.as_uri() + link)
        if scripts:
            page.wait_for_selector("body.ready", timeout=60000)
        return page

    yield open_report
    for page in pages:
        page.close()
    assert complaints == []
    assert {url.partition("#")[0] for url in requests if not url.startswith("data:")} <= {path.as_uri()}
