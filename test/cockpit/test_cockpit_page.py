"""The page in a real browser at phone width, against the real server."""

from dataclasses import replace

import pytest
from cockpit_harness import STILL, Served, wait_until
from cockpit_pages import phone_at

from hexapod_control.control.modes import mode_row
from hexapod_control.signals import Mode, PostureMode
from hexapod_control.status import Level, Reason, Status

MARKUP = '</script><img src="x" onerror="window.ran=1">'
LONG_CURE = (
    "check power and cables; to go on without the leg lm, set the parameter without_leg of the node"
    " servos to lm and call reset, or start with --without-leg lm"
)
TINY = (320, 480), (568, 280)
SCREENS = *TINY, (360, 640), (720, 390), (844, 340), (768, 1000), (1024, 600), (1280, 800)
# The parts that are out of sight, covered, or too small for a thumb.
OUT_OF_REACH = """() => ["estop", "walk", "turn", "stand", "sit", "reset"].filter((id) => {
  const part = document.getElementById(id), box = part.getBoundingClientRect();
  const hit = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
  const inside = box.x >= 0 && box.y >= 0 && box.right <= innerWidth && box.bottom <= innerHeight;
  const least = {estop: 60, walk: 110, turn: 110}[id] ?? 44;
  return !(inside && part.contains(hit) && Math.min(box.width, box.height) >= least);
})"""


@pytest.fixture
def served(phantomx):
    with Served(replace(phantomx, name=MARKUP)) as served:
        yield served


@pytest.fixture
def phone(browser, served):
    with phone_at(browser, served.address) as phone:
        phone.until_text("#mode", "standing")
        yield phone


def walk(phone, served):
    served.intents.clear()
    phone.steer_until(lambda: any(map(any, served.sent("velocity")[-1:])), walk=(0, 0.4))


def test_two_thumbs_drive_and_each_way_of_letting_go_stops(phone, served, phantomx):
    def steers_left_and_clockwise():
        return any(y > 0 and turn < 0 for _, y, turn in served.sent("velocity")[-1:])

    def is_let_go():
        served.until_last("velocity", STILL)
        phone.page.locator("#walk:not(.held)").wait_for()

    phone.steer_until(steers_left_and_clockwise, walk=(-0.4, 0), turn=(0.4, 0))
    fastest = max(y for _, y, _ in served.sent("velocity"))
    assert fastest == pytest.approx(phantomx.gait.max_speed / 2)
    phone.lift("#turn")
    wait_until(lambda: served.sent("velocity")[-1][2] == 0, "the end of the turn")
    phone.tap("[aria-controls=gait-panel]")  # with the other thumb still down
    phone.tap("[value=ripple]")
    served.until_last("gait", "ripple")
    phone.lift("#walk")
    is_let_go()

    walk(phone, served)
    phone.cancel()
    is_let_go()

    walk(phone, served)
    phone.hold("#estop")
    served.until_last("requests", ("estop",))
    is_let_go()
    phone.lift("#estop")

    walk(phone, served)
    phone.hide()
    is_let_go()

    walk(phone, served)
    served.showing = False
    phone.until_text("#headline", "cannot stop the robot")
    is_let_go()
    served.showing = True
    phone.until_text("#mode", "standing")
    assert served.sent("velocity")[-1] == STILL


def test_keys_and_sliders_drive(phone, served):
    keyboard = phone.page.keyboard
    phone.tap("[aria-controls=body-panel]")
    phone.page.get_by_role("slider", name="Height").fill("1")
    served.until_last("body_pose", served.helm.scale.body_pose(0, 0, 1, 0, 0, 0))
    phone.tap("#centre")
    served.until_last("body_pose", (0,) * 6)
    phone.page.locator("#reset").focus()
    for let_go in (
        lambda: keyboard.up("w"),
        lambda: phone.page.evaluate("dispatchEvent(new Event('blur'))"),
        lambda: keyboard.press("Space"),
    ):
        served.intents.clear()
        keyboard.down("w")
        wait_until(lambda: any(x > 0 for x, _, _ in served.sent("velocity")), "a walk")
        let_go()
        served.until_last("velocity", STILL)
        keyboard.up("w")
    served.until_last("requests", ("estop",))
    assert ("reset",) not in served.sent("requests")


def test_names_stay_text_and_the_stop_and_the_cure_stay_in_view(phone, served):
    page, painted = phone.page, "document.getElementById('scene').toDataURL()"
    phone.until_text("#tilt", "tilt not measured")
    served.state.body.best_posture = PostureMode.LEVEL
    phone.until_text("#tilt", "roll 0°, pitch 0°")
    six_legs = page.evaluate(painted)
    served.instruments.put_legs_out("lm")
    wait_until(lambda: page.evaluate(painted) != six_legs, "the grey leg")
    phone.until_text("#legs-out", "without lm")

    served.statuses = [
        mode_row(Mode.FAULT, Reason(MARKUP * 20, LONG_CURE), torque="on", next="reset"),
        Status("servo temperature", Level.OK, "normal", {"lf_femur temperature": "66 °C"}),
        *(Status(f"{MARKUP}{row}", Level.WARN, MARKUP) for row in range(20)),
    ]
    served.server.tell(*served.server._pages, MARKUP * 20)
    for selector in ("#notice", "#name", "#cause", "#alert", "#warnings"):
        phone.until_text(selector, MARKUP)
    phone.until_text("#cure", "--without-leg lm. Then press Reset.")
    phone.until_text("[title=lf_femur] .hot", "66°C")
    assert page.evaluate("[window.ran, document.images.length]") == [None, 0]
    for width, height in SCREENS:
        page.set_viewport_size({"width": width, "height": height})
        for panel in ("", "gait-panel", "body-panel", "health-panel"):
            page.evaluate("openPanel", panel)
            assert page.evaluate(OUT_OF_REACH) == [], (width, height, panel)
            assert (width, height) in TINY or phone.shows_whole("#cure"), (width, height, panel)
