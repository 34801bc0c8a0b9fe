"""Whatever `doctor` calls an error, `stand` refuses, until it is cured."""

import re

import pytest
from servo_harness import Stand
from test_doctor import examine

from hexapod_control.control.loading import load_robot
from hexapod_control.devices import usb
from hexapod_control.devices.port import SerialPort
from hexapod_control.devices.servos.loop import ServoLoop
from hexapod_control.devices.usb import UsbPort
from hexapod_control.errors import DeviceError
from hexapod_control.robot.loading import with_overrides
from hexapod_control.signals import Mode
from hexapod_control.sim.emulators.servos.converters import Ads7830, Pcf8591
from hexapod_control.sim.emulators.servos.protocol1 import Protocol1Wire
from hexapod_control.sim.emulators.servos.protocol2 import framed
from hexapod_control.status import Level
from hexapod_control.workshop.ports import Wiring, complete

MODELS = {"AX-12A": "dynamixel", "XM430-W350": "dynamixel", "STS3215": "feetech"}


def with_model(robot, model, driver=None):
    return with_overrides(robot, {"servos": {"driver": driver or MODELS[model], "model": model}})


@pytest.fixture(scope="module")
def sts(phantomx):
    return with_model(phantomx, "STS3215")


def settle(stand):
    stand.bench.advance(stand.bench.time + 0.3)


def wording(text):
    return re.sub(r"[\d.]+ V", "", text)  # a converter's last digit is noise


def refusal(stand):
    """What `stand` says, which must hold every error of the doctor's."""
    settle(stand)
    errors = [text for level, text in examine(stand)[0] if level is Level.ERROR]
    granted, reason = stand.loop.request("stand")
    assert errors
    assert not granted
    for error in errors:
        assert wording(error.cause) in wording(reason.cause)
        assert error.cure and error.cure in reason.cure
    assert not stand.world.motors.torque_limit.any()
    return reason


def narrow(servo, counts):
    names = ("cw_limit", "ccw_limit") if "cw_limit" in servo.registers else None
    for name, way in zip(names or ("min_position", "max_position"), (-1, 1), strict=True):
        servo[name] = servo["position"] + way * counts


@pytest.mark.parametrize("model", MODELS)
def test_each_error_refuses_stand_until_it_is_cured(phantomx, model):
    stand = Stand(with_model(phantomx, model))
    stand.loop.connect()
    chain, supply = stand.chain, stand.chain.supply
    servo, table = stand.servos["lm_coxa"], bytes(stand.servos["lm_coxa"].table)
    narrow(servo, 30)
    stand.servos["rf_tibia"]["max_voltage"] = round(10 * supply) - 5
    chain.temperatures[7] = 67
    reason = refusal(stand)
    for part in (
        "lm_coxa (ID 13) has angle limits",
        "too high for rf_tibia",
        "lr_femur (ID 9) is at",
    ):
        assert part in reason
    servo.table[:], chain.temperatures[7] = table, 30
    stand.servos["rf_tibia"]["max_voltage"] = servo["max_voltage"]
    for chain.supply, words in ((15.5, f"{model} is made for"), (0.8 * supply, "supply is low")):
        assert words in refusal(stand)
    chain.supply = supply
    settle(stand)
    assert stand.loop.request("stand")[0]


def test_naming_a_model_for_more_volts_silences_nothing(sts):
    stand = Stand(sts)
    stand.robot = with_model(sts, "STS3215-12V", "feetech")
    stand.loop = ServoLoop(stand.robot, "servos", stand.open_port)
    stand.chain.supply = 12.2
    stand.loop.connect()
    reason = refusal(stand)
    assert "all servos: 12.2 V, but the servo's own voltage limit" in reason
    assert "model" not in reason
    assert "raise" not in reason


def test_two_full_cells_suit_an_sts_and_a_higher_supply_sits_it(sts):
    stand = Stand(sts)
    stand.chain.supply = 8.4
    settle(stand)
    assert examine(stand)[0] == []
    stand.up().chain.supply = 12.2
    assert stand.until_mode(Mode.SITTING, 0.3) is None
    stand.chain.supply = 8.4
    assert stand.until_mode(Mode.SITTING, 1.0) is None
    stand.chain.supply = 12.2
    assert stand.until_mode(Mode.SITTING, 1.5)
    assert "too high" in stand.loop.reason


def test_reset_is_refused_too(sts):
    stand = Stand(sts).up()
    stand.loop.request("estop")
    stand.chain.supply = 12.2
    settle(stand)
    assert "too high" in stand.loop.request("reset")[1]
    assert stand.loop.mode is Mode.STOPPED


def test_limits_that_allow_the_stride_and_a_leg_that_is_out_are_spared(sts):
    stand = Stand(sts)
    narrow(stand.servos["lf_coxa"], 500)
    assert {level for level, _ in examine(stand)[0]} == {Level.WARN}
    narrow(stand.servos["lm_femur"], 100)
    stand.servos["lm_tibia"]["max_voltage"] = 50
    stand.loop.do_without("lm")
    assert stand.up().until_mode(Mode.SITTING, 1.5) is None


@pytest.mark.parametrize("model", MODELS)
def test_servos_that_are_all_id_1_are_told_so(phantomx, model):
    stand = Stand(with_model(phantomx, model))
    for servo in stand.servos.values():
        servo["id"] = 1
    with pytest.raises(DeviceError, match="ID 1 answers garbled, as servos with a shared ID do"):
        stand.loop.connect()


def test_mixed_firmware_warns_and_is_an_error_if_it_spoils_the_sync_read(sts, monkeypatch):
    stand = Stand(sts)
    stand.loop.connect()
    stand.servos["lf_femur"]["firmware"] = 0x0903
    ((level, text),) = examine(stand)[0]
    assert level is Level.WARN
    assert "3.9 on lf_femur (ID 3) and 3.10 on" in text
    handle = Protocol1Wire._handle

    def spoil(wire, packet, baud):
        answers = handle(wire, packet, baud)
        return [a for a in answers if packet[2] != 0x82 or a[1][2] != 3]

    monkeypatch.setattr(Protocol1Wire, "_handle", spoil)
    assert "fails for lf_femur (ID 3), though" in refusal(stand)
    with pytest.raises(DeviceError, match=r"3\.9 on lf_femur"):
        stand.loop.connect()


@pytest.mark.parametrize("adapter", ["v04", "v05"])
def test_a_usb2ax_has_no_room_for_18_replies_so_the_read_is_split(phantomx, adapter):
    stand = Stand(with_model(phantomx, "XM430-W350"), adapter).up()
    assert stand.wave().fresh.all()
    request = framed(0xFE, 0x82, bytes([132, 0, 4, 0, *range(1, 19)]))
    assert len(stand.line.emulator.receive(request, stand.bench.time)) < 18 * 15


@pytest.mark.parametrize("chip", [Ads7830, Pcf8591])
def test_freenoves_batteries_are_checked_before_it_stands(chip):
    stand = Stand(load_robot("freenove"))
    board = stand.line.emulator
    batteries, board.converter = board.batteries, chip(board.batteries)
    batteries.computer = 7.2
    findings, report = examine(stand)
    assert findings == []
    shown = [float(volts) for volts in re.findall(r"battery: (.*) V", report)]
    assert shown == pytest.approx([8.0, 7.2], abs=0.15)
    stand.loop.connect()
    batteries.computer = 5.8
    assert "the computer's battery voltage is low" in refusal(stand)
    batteries.computer = 0.0  # it runs from USB
    for volts, words in ((5.8, "the battery voltage is low"), (12, "too high"), (0, "no power")):
        stand.world.motors.supply = volts / 8
        assert words in refusal(stand)
    stand.world.motors.supply = 1.0
    stand.up()
    assert stand.loop.supply == pytest.approx(8.0, abs=0.15)


@pytest.mark.parametrize(
    ("servos", "computer", "mode", "words"),
    [
        (5.8, 8.0, Mode.SITTING, "the battery voltage is low"),
        (8.0, 5.8, Mode.SITTING, "the computer's battery"),
        (0.0, 8.0, Mode.FAULT, "no power"),
    ],
)
def test_freenoves_batteries_are_watched_while_it_is_up(servos, computer, mode, words):
    stand = Stand(load_robot("freenove")).up()
    stand.world.motors.supply, stand.line.emulator.batteries.computer = servos / 8, computer
    assert stand.until_mode(mode, 2.5)
    assert words in stand.loop.reason


def test_a_board_without_the_converter_stands_and_says_so():
    stand = Stand(load_robot("freenove"))
    stand.line.emulator.converter = None
    assert "nothing watches the batteries" in stand.up().status("servo voltage").message
    assert stand.loop.supply == 0


def test_three_cells_on_a_servo_2040_sit_it_down():
    stand = Stand(load_robot("makeyourpet")).up()
    stand.world.motors.supply = 11.1 / 8
    assert stand.until_mode(Mode.SITTING, 0.7)
    assert "too high" in stand.loop.reason


def test_a_ch340_without_a_port_points_to_brltty(sts, tmp_path, monkeypatch):
    monkeypatch.setattr(usb, "_USB_DEVICES", tmp_path)
    (interface := tmp_path / "1-2" / "1-2:1.0").mkdir(parents=True)
    for name, value in (("idVendor", "1a86\n"), ("idProduct", "7523\n")):
        (interface.parent / name).write_text(value)
    assert "brltty" in complete(Wiring(), sts, []).why_no_servos
    with pytest.raises(DeviceError, match="brltty"):
        SerialPort(str(tmp_path / "ttyUSB0"), 1_000_000)
    (interface / "ttyUSB0").mkdir()
    assert complete(Wiring(), sts, []) == Wiring()


def test_an_openrb_150_is_found(phantomx):
    ports = [UsbPort("board", 0x2F5D, 0x2202, "", "")]
    assert complete(Wiring(), with_model(phantomx, "XM430-W350"), ports).servos == "board"
