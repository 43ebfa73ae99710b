"""Redraw the manual's pictures. Run it in the project's folder; it needs Chromium."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from tickets_cli.main import main

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    path = Path(folder, "walk.html")
    main(["explain", "examples/worked.in", "examples/worked-poor.out", "--html", str(path)])
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    page = browser.new_page(viewport={"width": 1250, "height": 700})
    page.goto(path.as_uri())
    page.keyboard.press("End")
    page.screenshot(path="docs/walk.png")
    page = browser.new_page(viewport={"width": 1250, "height": 900}, device_scale_factor=1.5)
    page.goto(path.as_uri())
    page.keyboard.press("End")
    page.locator("#third").screenshot(path="docs/network.png")
