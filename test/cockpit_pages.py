"""The cockpit in a real browser, as a phone with real touches."""

import contextlib
import time

import pytest

sync_api = pytest.importorskip("playwright.sync_api")

PORTRAIT = {"width": 360, "height": 640}
PATIENCE = 60.0  # s; every wait ends as soon as its condition holds
_HIDE = """Object.defineProperty(document, "hidden", {value: true, configurable: true});
  document.dispatchEvent(new Event("visibilitychange"));
  delete document.hidden;"""
_PIXELS = """(canvas, colour) => {
  const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return data.filter((_, i) => i % 4 === 0 && colour.every((c, k) => data[i + k] === c)).length;
}"""
_IS_WHOLE = """(part) => {
  const box = part.getBoundingClientRect(), middle = box.x + box.width / 2;
  const shows = (y) => part.contains(document.elementFromPoint(middle, y));
  return part.scrollHeight <= box.height + 1 && shows(box.top + 2) && shows(box.bottom - 2);
}"""


class Phone:
    def __init__(self, page):
        self.page, self.devtools = page, page.context.new_cdp_session(page)
        self._fingers = {}

    def until_text(self, selector, text):
        sync_api.expect(self.page.locator(selector)).to_contain_text(text, timeout=1000 * PATIENCE)

    def text(self, selector):
        return self.page.locator(selector).inner_text()

    def shows_whole(self, selector):
        """Whether it is on the screen, and neither covered nor cut off."""
        return self.page.locator(selector).evaluate(_IS_WHOLE)

    def pixels(self, selector, colour):
        """How many of a canvas's have this red, green and blue."""
        return self.page.locator(selector).evaluate(_PIXELS, list(colour))

    def hide(self):
        """A headless browser hides no tab, so the page is only told so."""
        self.page.evaluate(_HIDE)

    def hold(self, selector, right=0.0, up=0.0):
        """One more finger: on the middle, and then moved by shares of the element's size."""
        box = self.page.locator(selector).bounding_box()
        number = max((finger["id"] for finger in self._fingers.values()), default=0) + 1
        finger = {"id": number, "x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
        self._fingers[selector] = finger
        self._touch("touchStart", self._fingers.values())
        finger["x"] += right * box["width"]
        finger["y"] -= up * box["height"]
        if right or up:
            self._touch("touchMove", self._fingers.values())

    def lift(self, selector):
        self._touch("touchEnd", [self._fingers.pop(selector)])

    def cancel(self):
        """As when a call comes in."""
        self._fingers.clear()
        self._touch("touchCancel", [])

    def rest(self):
        """Lift every finger, give up the helm and close any panel."""
        for selector in list(self._fingers):
            self.lift(selector)
        self.hide()
        self.page.evaluate("openPanel(''); openMap(false); showNotice('')")

    def tap(self, selector, up=0.0):
        self.hold(selector, up=up)
        self.lift(selector)

    def steer_until(self, condition, **sticks):
        """A busy machine may stall the page, which lets go of its sticks; an owner tries again."""
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, f"gave up steering with {sticks}"
            for name, (right, up) in sticks.items():
                if not self.page.locator(f"#{name}.held").count():
                    if f"#{name}" in self._fingers:
                        self.lift(f"#{name}")
                    self.hold(f"#{name}", right, up)
            time.sleep(0.02)

    def _touch(self, kind, fingers):
        self.devtools.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": list(fingers)})


@contextlib.contextmanager
def phone_at(browser, address):
    """Fails the test on any error of the page, and if it fetches anything."""
    with browser.new_context(viewport=PORTRAIT, has_touch=True, is_mobile=True) as context:
        context.set_default_timeout(1000 * PATIENCE)
        page, trouble = context.new_page(), []
        page.on("pageerror", trouble.append)
        page.on("console", lambda said: "Security Policy" in said.text and trouble.append(said))
        page.on("request", lambda request: request.url != address and trouble.append(request.url))
        page.goto(address)
        page.locator("#servos td").first.wait_for(state="attached")
        yield Phone(page)
    assert trouble == []
