"""The picture of the cockpit: a laptop that drives over the blocks, and a phone with the map."""

import argparse
import io
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

from PIL import Image, ImageOps
from playwright.sync_api import Page, expect, sync_playwright

SIM = "sim", "--web", "--terrain", "blocks", "--gait", "adaptive", "--stance", "rough"
LAPTOP, PHONE = {"width": 1100, "height": 820}, {"width": 390, "height": 820}
WALK = 9  # s
MARGIN = 8  # pixels


def screenshot(page: Page) -> Image.Image:
    """At a moment without a warning, such as a busy computer gives."""
    expect(page.locator("#alert")).to_be_hidden(timeout=60_000)
    return Image.open(io.BytesIO(page.screenshot()))


def drive(phone: Page) -> None:
    """Stand up, tap a place far ahead on the map, and keep a finger on the deadman."""
    phone.locator("#stand").tap()
    expect(phone.locator("#mode")).to_have_text("standing", timeout=60_000)
    for button in ("#show-map", "#zoom-out", "#zoom-out"):
        phone.locator(button).tap()
    phone.locator("#map").tap(position={"x": PHONE["width"] / 2, "y": 40})
    for _ in range(2):
        phone.locator("#zoom-in").tap()
    box = phone.locator("#go").bounding_box()
    finger = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
    touch = {"type": "touchStart", "touchPoints": [finger]}
    phone.context.new_cdp_session(phone).send("Input.dispatchTouchEvent", touch)
    phone.wait_for_timeout(1000 * WALK)


def photograph(address: str) -> list[Image.Image]:
    """The laptop's screen and the phone's."""
    with sync_playwright() as playwright:
        chromium = shutil.which("chromium") or shutil.which("chromium-browser")
        offline = "--disable-gpu", "--disable-background-networking", "--disable-component-update"
        browser = playwright.chromium.launch(executable_path=chromium, args=offline)
        phone = browser.new_page(viewport=PHONE, has_touch=True, is_mobile=True)
        laptop = browser.new_page(viewport=LAPTOP)
        phone.goto(address)
        expect(phone.locator("#mode")).to_have_text("limp", timeout=60_000)
        drive(phone)
        on_the_phone = screenshot(phone)
        phone.close()  # or the laptop would be locked out
        laptop.goto(address)
        expect(laptop.locator("#mode")).to_have_text(re.compile("standing|walking"))
        laptop.keyboard.down("w")
        laptop.wait_for_timeout(3000)
        return [screenshot(laptop), on_the_phone]


def main() -> None:
    """Write the two side by side."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, help="a .png")
    output = parser.parse_args().output
    command = sys.executable, "-m", "hexapod_control", *SIM, "--one-process"
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, text=True, **streams) as graph:
        os.nice(19)  # the browser must not take the time of the simulated robot
        try:
            screens = photograph(next(line for line in graph.stdout if "http" in line).split()[-1])
        finally:
            graph.send_signal(signal.SIGINT)
    left, right = (ImageOps.expand(screen.convert("RGB"), MARGIN, "#1e293b") for screen in screens)
    picture = Image.new("RGB", (left.width + 3 * MARGIN + right.width, left.height), "white")
    picture.paste(left)
    picture.paste(right, (picture.width - right.width, 0))
    picture.save(output, optimize=True)


if __name__ == "__main__":
    main()
