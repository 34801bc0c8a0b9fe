import numpy as np
import pytest
from bag_tools import (
    diagnostics,
    edited,
    in_order,
    messages_of,
    standard_only,
    with_legs_out,
    with_number,
    write_bag,
)

from hexapod_control.analysis.recording import load_bag
from hexapod_control.cli.main import main
from hexapod_control.robot.model import LEG_NAMES

MARKUP = '</script><img src="x" onerror="window.ran=1"><a href="y">z</a><!--'
SPANS = "[...document.querySelectorAll('.chart')].map(chart => chart.layout.xaxis.range)"


@pytest.fixture
def open_report(browser, tmp_path):
    """Opens the report of some bags, and fails the test on any error or request of the page."""
    context = browser.new_context(viewport={"width": 1400, "height": 3600}, offline=True)
    context.set_default_timeout(60_000)
    page, trouble, file = context.new_page(), [], tmp_path / "page.html"
    page.on("pageerror", trouble.append)
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("request", lambda request: request.url != file.as_uri() and trouble.append(request.url))

    def open_page(*bags, width=1400):
        page.set_viewport_size({"width": width, "height": 3600})
        assert main(["report", *map(str, bags), "--output", str(file)]) == 0
        page.goto(file.as_uri())
        page.locator(".chart .main-svg").first.wait_for()
        return page

    yield open_page
    context.close()
    assert trouble == []


def picture(page):
    return page.evaluate("document.getElementById('scene').toDataURL()")


def test_a_user_finds_zooms_scrubs_and_plays(open_report, walk):
    page = open_report(walk.path)
    assert page.locator("section").first.locator("h2").inner_text() == "What happened"
    assert "simulated trial" in page.locator(".story .facts").inner_text()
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

    use_the_mouse(page, duration)


def use_the_mouse(page, duration):
    """To seek, turn the scene, hide a line and play."""
    page.evaluate("scrollTo(0, 0)")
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

    page.locator(".plot").nth(1).locator(".legend button").first.click()
    page.locator(".findings .jump").first.click()
    assert chart.evaluate("chart => chart.data[0].visible") is False

    page.locator("#play").click()
    page.locator("#clock", has_text=f"{duration:.2f} s").wait_for()


def test_bags_are_compared_on_a_phone_though_one_has_no_imu(open_report, walk, fall, tmp_path):
    plain = write_bag(tmp_path / "plain", standard_only(fall.path))
    page = open_report(walk.path, plain, width=390)
    heads, *rows = (
        row.locator("th, td").all_inner_texts() for row in page.locator(".wide tr").all()
    )
    sound, fallen = (dict(zip(heads, row, strict=True)) for row in rows)
    assert (sound["Outcome"], fallen["Outcome"]) == ("stopped", fall.result.outcome)
    assert fallen["Time"] == f"{fall.result.duration_s:.1f} s"
    assert fallen["Speed"].split() == [f"{fall.result.speed_mps:.3f}", "m/s", "true"]
    page.locator(".wide").evaluate("table => table.scrollLeft = 1e4")
    assert 0 < page.locator(".figures th[scope]").last.bounding_box()["x"] < 50
    assert page.locator(".figures th[scope]").all_inner_texts() == ["walk", "plain"]
    legend = page.locator(".plot", has_text="Tilt").locator(".legend button")
    assert legend.all_text_contents() == ["walk", "plain"]
    page.locator("#tabs button", has_text="plain").click()
    page.locator(".plot", has_text="Gait diagram").locator(".main-svg").first.wait_for()
    assert page.locator("#scene-caption").inner_text().startswith("plain")
    page.locator("#tabs button", has_text="Compare").click()
    page.evaluate("view.bags = [...view.bags].sort((a, b) => a.span[1] - b.span[1]); seek(1e3)")
    assert "no data after" in (caption := page.inner_text("#scene-caption"))
    assert "walking" not in caption


def test_text_from_a_bag_stays_text(open_report, walk, tmp_path):
    def rename(message, index):
        message.name = [f"{MARKUP}{number}" for number in range(18)]

    messages = [m for m in messages_of(walk.path) if m.topic == "joint_states"]
    messages = edited(messages, "joint_states", rename)
    messages.append(diagnostics(messages[9].stamp_ns, MARKUP, 2, MARKUP, [("voltage", "9")]))
    page = open_report(write_bag(tmp_path / "<i>bag", in_order(messages)))
    assert page.locator("h1").inner_text() == "<i>bag"
    assert MARKUP in page.locator(".findings .text").first.inner_text()
    assert page.locator(".legend button").first.text_content() == f"{MARKUP}0"
    assert page.locator("img, a").count() == 0
    assert page.evaluate("window.ran") is None


def plotted(page, title):
    """The values of each line of a plot, by name."""
    chart = page.locator(".plot", has=page.locator("h3", has_text=title)).first.locator(".chart")
    chart.locator(".main-svg").first.wait_for()
    return chart.evaluate(
        "chart => Object.fromEntries(chart.data.map(line => [line.meta, line.y]))"
    )


def test_a_fall_is_drawn_as_it_was_beside_an_estimate_that_says_so(open_report, fall):
    page = open_report(fall.path)
    assert "went over an edge" in page.locator(".story .text").first.inner_text()
    assert page.locator(".followed .text", has_text="Simulated outcome: fell").is_hidden()
    assert page.locator(".followed .text", has_text="Simulated outcome: fell").count() == 1
    page.locator(".story .jump").first.click()
    assert page.inner_text("#clock") == page.locator(".story .jump").first.inner_text()
    page.locator("#whole").click()
    page.evaluate("seek(1e3)")
    lines, true = plotted(page, "Posture"), load_bag(fall.path).series["true_pose"]
    assert lines.keys() == {"roll estimated", "pitch estimated", "roll true", "pitch true"}
    assert max(lines["pitch true"]) == pytest.approx(np.degrees(true["pitch"].max()), abs=0.01)
    assert "estimated without an IMU" in page.locator("#scene-caption").inner_text()
    assert f"pitch {np.degrees(true['pitch'][-1]):.1f}°" in page.inner_text("#truth-caption")

    def heights(view):
        return page.evaluate(f"scene.{view}.frame.ground.map(tile => tile.top[0][2])")

    floor, top = min(heights("actual")), max(heights("actual"))
    assert top - floor == pytest.approx(0.3)
    page.evaluate("seek(5.5)")
    assert heights("believed") == pytest.approx([top] * len(heights("believed")), abs=0.02)
    assert len(heights("believed")) > 20
    believed, actual = page.evaluate("[scene.believed, scene.actual].map(view => [...view.pose])")
    assert believed == pytest.approx(actual, abs=0.06)


def test_a_void_is_drawn_from_when_it_was_found(open_report, ledge):
    page, places = open_report(ledge.path), load_bag(ledge.path).series["map"]
    found = places.time[places["kind"] == 1][0]
    for time, kinds in ((found - 0.1, set()), (found + 0.1, {1})):
        page.evaluate(f"seek({time})")
        assert set(page.evaluate("scene.believed.frame.ends.map(end => end.kind)")) == kinds
    assert "no ground" in page.inner_text("#path-legend")


def test_a_phone_shows_every_slip_legend_and_leg_that_is_out(open_report, walk, tmp_path):
    never = dict.fromkeys(range(len(walk.ticks)), 0)
    messages = messages_of(walk.path)
    for leg in LEG_NAMES:
        slip = {140: 1} if leg == "rm" else {}
        messages = with_number(messages, "tick/state", f"slipping.{leg}", never | slip)
    messages = with_legs_out(messages, {0: "", 120: "lm"}, walk)
    # Five minutes more, in which one tick is a thirtieth of a pixel.
    heat = [("lf_coxa", "30")]
    messages.append(diagnostics(messages[-1].stamp_ns + 300 * 10**9, "temperature", 0, "", heat))
    messages = with_number(messages, "tick/reading", "positions.rr_femur", {150: 1.5})
    page = open_report(write_bag(tmp_path / "bag", messages), width=360)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    lines = page.locator(".chart").first.locator("path.js-line")
    strokes = lines.evaluate_all(
        "all => all.map(line => [line.style.stroke, line.getBBox().width])"
    )
    assert [w for colour, w in strokes if colour == "rgb(220, 38, 38)"] == [
        pytest.approx(2, abs=0.1)
    ]
    entries = page.locator(".plot", has_text="Velocity").locator(".legend button")
    assert len(entries.all_inner_texts()) == 6
    for entry in entries.all():
        assert 0 <= (box := entry.bounding_box())["x"] <= 360 - box["width"]
    assert page.locator(".legend button").first.inner_text() == "leg out"
    for tick, out in ((110, [0] * 6), (130, [0, 1, 0, 0, 0, 0])):
        page.evaluate(f"seek({walk.time_of(tick)})")
        assert page.evaluate("[...scene.believed.frame.out]") == out
    assert "lm out" in page.locator("#scene-caption").inner_text()
    assert page.locator("#truth-card").is_hidden()

    page.set_viewport_size({"width": 360, "height": 720})
    page.locator(".findings details").evaluate_all("all => all.forEach(fold => fold.open = true)")
    assert min(box.bounding_box()["height"] for box in page.locator("button:visible").all()) >= 44
    page.locator(".findings li", has_text="rr_femur").last.locator(".jump").click()
    assert page.locator("select").input_value() == "rr"
    top = "document.querySelector('select').closest('.plot').getBoundingClientRect().top"
    page.wait_for_function(f"() => Math.abs({top} - bar.offsetHeight - 8) < 4", timeout=20_000)
    heat = page.locator(".plot", has_text="Servo temperature").locator(".annotation")
    assert heat.all_text_contents() == ["warns at 60 °C", "sits at 65 °C"]
