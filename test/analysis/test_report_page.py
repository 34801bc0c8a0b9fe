import shutil

import pytest
from bag_tools import diagnostics, edited, in_order, messages_of, standard_only, write_bag

from hexapod_control.cli.main import main

sync_api = pytest.importorskip("playwright.sync_api")

QUIET = (
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
)
MARKUP = '</script><img src="x" onerror="window.ran=1"><a href="y">z</a><!--'
SPANS = "[...document.querySelectorAll('.chart')].map(chart => chart.layout.xaxis.range)"


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("chromium is not on PATH")
    with sync_api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET, timeout=300_000)


@pytest.fixture
def open_report(browser, tmp_path):
    """Opens the report of some bags, and fails the test on any error or request of the page."""
    context = browser.new_context(viewport={"width": 1400, "height": 3600}, offline=True)
    context.set_default_timeout(120_000)
    page, trouble, file = context.new_page(), [], tmp_path / "page.html"
    page.on("pageerror", trouble.append)
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("request", lambda request: request.url != file.as_uri() and trouble.append(request.url))

    def open_page(*bags):
        assert main(["report", *map(str, bags), "--output", str(file)]) == 0
        page.goto(file.as_uri())
        page.locator(".chart .main-svg").first.wait_for()
        return page

    yield open_page
    context.close()
    assert trouble == []


def picture(page):
    return page.evaluate("document.getElementById('scene').toDataURL()")


def test_a_user_finds_zooms_and_scrubs(open_report, walk):
    page = open_report(walk.path)
    assert page.locator("section").first.locator("h2").inner_text() == "Findings"
    assert "simulated trial" in page.locator(".facts").inner_text()
    assert page.locator("#clock").inner_text() == page.locator(".jump").first.inner_text()
    titles = page.locator("h3").all_inner_texts()
    for title in (
        *("Gait diagram", "Posture", "Foot forces", "Support levels", "Joint tracking"),
        *("Stability margin", "Path and footholds", "Servo temperature", "Servo voltage"),
        *("Loop timing", "Robot"),
    ):
        assert any(text.startswith(title) for text in titles)
    roll = page.evaluate("document.querySelectorAll('.chart')[1].data[0].y")
    assert roll == pytest.approx([t.sensors.attitude[0] * 57.29578 for t in walk.ticks], abs=1e-3)

    area = page.locator(".chart .nsewdrag").nth(1).bounding_box()
    middle, duration = area["y"] + area["height"] / 2, walk.time_of(-1)
    page.mouse.move(area["x"] + area["width"] * 0.5, middle)
    page.mouse.down()
    page.mouse.move(area["x"] + area["width"] * 0.75, middle, steps=3)
    page.mouse.up()
    page.locator("#slider:not([min='0'])").wait_for()
    for span in page.evaluate(SPANS):
        assert span == pytest.approx([0.5 * duration, 0.75 * duration], abs=0.03)

    page.locator("#slider").press("Home")
    before = picture(page)
    page.locator("#slider").press("End")
    assert float(page.locator("#clock").inner_text()[:-2]) == pytest.approx(span[1], abs=0.01)
    assert picture(page) != before

    page.locator(".findings .jump").first.click()
    assert page.locator("#clock").inner_text() == f"{walk.time_of(-5):.2f} s"
    assert page.locator("#scene-caption").inner_text().startswith("stopped")

    page.locator("select").select_option("rr")
    assert "rr_femur" in page.locator(".plot", has_text="Joints of one leg").text_content()
    page.locator("#whole").click()
    assert page.evaluate(SPANS)[0] == pytest.approx([0.0, duration], abs=1e-3)


def test_the_mouse_seeks_turns_hides_and_plays(open_report, walk):
    page, duration = open_report(walk.path), walk.time_of(-1)
    chart = page.locator(".chart").nth(1)
    area = chart.locator(".nsewdrag").bounding_box()
    spot = area["x"] + area["width"] * 0.25, area["y"] + area["height"] / 2
    page.mouse.move(*spot)
    chart.locator(".hovertext").wait_for()
    page.mouse.click(*spot)
    assert float(page.locator("#slider").input_value()) == pytest.approx(duration / 4, abs=0.03)

    before, scene = picture(page), page.locator("#scene").bounding_box()
    page.mouse.move(scene["x"] + 50, scene["y"] + 50)
    page.mouse.down()
    page.mouse.move(scene["x"] + 150, scene["y"] + 80, steps=2)
    page.mouse.up()
    assert picture(page) != before

    chart.locator(".legendtoggle").first.click()
    chart.locator(".legend .traces[style*='opacity: 0.5']").wait_for()
    page.locator(".findings .jump").first.click()
    assert chart.evaluate("chart => chart.data[0].visible") == "legendonly"

    page.locator("#play").click()
    page.locator("#clock", has_text=f"{duration:.2f} s").wait_for()


def test_bags_are_compared(open_report, walk, tmp_path):
    page = open_report(walk.path, write_bag(tmp_path / "plain", standard_only(walk.path)))
    assert page.locator(".figures th[scope]").all_inner_texts() == ["walk", "plain"]
    legend = page.locator(".plot", has_text="Tilt").locator(".legendtext")
    assert legend.all_text_contents() == ["walk", "plain"]
    page.locator("#tabs button", has_text="plain").click()
    page.locator(".plot", has_text="Gait diagram").locator(".main-svg").first.wait_for()
    assert page.locator("#scene-caption").inner_text().startswith("plain")


def test_text_from_a_bag_stays_text(open_report, walk, tmp_path):
    def rename(message, index):
        message.name = [f"{MARKUP}{number}" for number in range(18)]

    messages = [m for m in messages_of(walk.path) if m.topic == "joint_states"]
    messages = edited(messages, "joint_states", rename)
    messages.append(diagnostics(messages[9].stamp_ns, MARKUP, 2, MARKUP, [("voltage", "9")]))
    page = open_report(write_bag(tmp_path / "<i>bag", in_order(messages)))
    assert page.locator("h1").inner_text() == "<i>bag"
    assert MARKUP in page.locator(".findings .text").first.inner_text()
    assert page.locator(".legendtext").first.text_content() == f"{MARKUP}0"
    assert page.locator("img, a").count() == 0
    assert page.evaluate("window.ran") is None
