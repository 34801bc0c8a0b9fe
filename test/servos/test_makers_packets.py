"""Protocol 2.0 and Feetech against their makers: worked packets, and each maker's own SDK."""

import time

import dynamixel_sdk
import pytest
from servo_harness import Stand
from test_ax_emulator import ask
from test_dynamixel_bus import Script

from hexapod_control.devices.servos.bus.protocol1 import Protocol1Bus
from hexapod_control.devices.servos.bus.protocol2 import Protocol2Bus
from hexapod_control.devices.servos.bus.register import Register
from hexapod_control.robot.loading import with_overrides
from hexapod_control.sim.emulators.servos.protocol2 import framed

# The e-manual's examples, after the header FF FF FD 00.
EMPTY = ["01 04 00 55 00 A1 0C"]
AT_166, AT_2079 = "01 08 00 55 00 A6 00 00 00 8C C0", "02 08 00 55 00 1F 08 00 00 BA BE"
ROBOTIS = {
    "ping": ("01 03 00 01 19 4E", ["01 07 00 55 00 06 04 26 65 5D"]),
    "read": ("01 07 00 02 84 00 04 00 1D 15", [AT_166]),
    "write": ("01 09 00 03 74 00 00 02 00 00 CA 89", EMPTY),
    "sync read": ("FE 09 00 82 84 00 04 00 01 02 CE FA", [AT_166, AT_2079]),
    "sync write": ("FE 11 00 83 74 00 04 00 01 96 00 00 00 02 AA 00 00 00 82 87", []),
    "reboot": ("01 03 00 08 2F 4E", EMPTY),
    "deferred write": ("01 09 00 04 68 00 C8 00 00 00 AE 8E", EMPTY),
    "factory reset": ("01 04 00 06 01 A1 E6", EMPTY),
    "bulk read": (
        "FE 0D 00 92 01 90 00 02 00 02 92 00 01 00 1A 05",
        ["01 06 00 55 00 77 00 C3 69", "02 05 00 55 00 24 8B A9"],
    ),
}
FEETECH_READ = "FF FF 01 04 02 38 02 BE", "FF FF 01 04 00 18 05 DD"
FEETECH_SET_ID, FEETECH_SYNC_READ = "FF FF FE 04 03 05 01 F4", "FF FF FE 06 82 38 08 01 02 36"


def whole(*packets):
    return " ".join(f"FF FF FD 00 {packet}" for packet in packets)


@pytest.fixture(scope="module")
def x_robot(phantomx):
    return with_overrides(phantomx, {"servos.model": "XM430-W210"})


@pytest.fixture(scope="module")
def sts_robot(phantomx):
    return with_overrides(phantomx, {"servos": {"driver": "feetech", "model": "STS3215"}})


def written(port):
    return [data.hex(" ").upper() for data in port.written]


def test_the_protocol_2_driver_writes_and_reads_the_manuals_packets():
    examples = list(ROBOTIS.values())[:6]
    port = Script(*([bytes.fromhex(whole(*answers))] for _, answers in examples))
    bus, position, goal = Protocol2Bus(port), Register(132, 4), Register(116, 4)
    assert bus.ping(1, 0.01)
    assert position.value(bus.read(1, position, 0.01).data, position) == 166
    bus.write_one(1, goal, 512, 0.01)
    replies = bus.sync_read([1, 2], position, 0.01)
    assert [position.value(reply.data, position) for reply in replies.values()] == [166, 2079]
    bus.write(goal, {1: 150, 2: 170})
    bus.instruct(1, 0x08, b"", 0.01)
    assert written(port) == [whole(request) for request, _ in examples]


@pytest.mark.parametrize("example", ROBOTIS)
def test_the_x_emulator_answers_as_the_manual_does(x_robot, example):
    stand = Stand(x_robot)
    stand.chain.sense = lambda: None
    first, second = stand.servos["lf_coxa"], stand.servos["rf_coxa"]
    first["firmware"], first["position"], first["voltage"] = 38, 166, 119
    second["position"], second["temperature"] = 2079, 36
    request, answers = ROBOTIS[example]
    assert ask(stand, whole(request)) == whole(*answers)


def test_a_stuffed_reply_is_read_whole():
    reply = framed(1, 0x55, b"\x00\xff\xff\xfd\x07")
    assert b"\xff\xff\xfd\xfd\x07" in reply
    assert Protocol2Bus(Script([reply])).read(1, Register(128, 4), 0.01).data == b"\xff\xff\xfd\x07"


def test_a_late_end_of_a_sync_read_is_not_taken_for_the_next():
    def reply(servo, data):
        return framed(servo, 0x55, b"\0" + data)

    late = [reply(2, b"old!"), reply(1, b"new!."), reply(2, b"new!.")]
    bus, run = Protocol2Bus(Script([reply(1, b"old!")], late)), Register(132, 4)
    assert bus.sync_read([1, 2], run, 0.01) == {1: (0, b"old!")}
    assert bus.sync_read([1, 2], run, 0.01) == {1: (0, b"new!"), 2: (0, b"new!")}


def test_the_feetech_driver_and_emulator_use_the_manuals_packets(sts_robot):
    port = Script([bytes.fromhex(FEETECH_READ[1])])
    bus = Protocol1Bus(port)
    assert bus.read(1, Register(56, 2), 0.01).data == (1304).to_bytes(2, "little")
    bus.write_one(0xFE, Register(5, 1), 1, 0.0)
    bus.sync_read([1, 2], Register(56, 8), 0.01)
    assert written(port) == [FEETECH_READ[0], FEETECH_SET_ID, FEETECH_SYNC_READ]
    stand = Stand(sts_robot)
    stand.chain.sense = lambda: None
    stand.servos["lf_coxa"]["position"] = 1304
    assert ask(stand, FEETECH_READ[0]) == FEETECH_READ[1]
    answers = bytes.fromhex(ask(stand, FEETECH_SYNC_READ))
    assert (answers[:7].hex(), answers[14:19].hex()) == ("ffff010a001805", "ffff020a00")
    assert (ask(stand, FEETECH_SET_ID), set(stand.registers("id"))) == ("", {1})


def patient(port_handler):
    """The SDKs wait 34 to 50 ms, and spin meanwhile, which starves the emulator's thread."""

    class Patient(port_handler):
        def isPacketTimeout(self):  # noqa: N802
            time.sleep(0.001)
            return self.getTimeSinceStart() > 20_000

    return Patient


def settles(read, goals):
    deadline = time.monotonic() + 20
    while read() != pytest.approx(goals, abs=25):
        assert time.monotonic() < deadline


@pytest.mark.live
def test_robotis_sdk_drives_the_x_emulator(x_robot):
    stand, packets = Stand(x_robot), dynamixel_sdk.PacketHandler(2.0)
    with stand.bench.served() as paths:
        port = patient(dynamixel_sdk.PortHandler)(paths.servos)
        assert port.setBaudRate(1_000_000)
        assert packets.ping(port, 1) == (1030, 0, 0)
        writes = dynamixel_sdk.GroupSyncWrite(port, packets, 116, 4)
        reads = dynamixel_sdk.GroupSyncRead(port, packets, 132, 4)
        for servo, goal in ((1, 2300), (2, 1800)):
            assert packets.write1ByteTxRx(port, servo, 64, 1) == (0, 0)
            assert writes.addParam(servo, list(goal.to_bytes(4, "little")))
            assert reads.addParam(servo)
        assert writes.txPacket() == 0

        def positions():
            assert reads.txRxPacket() == 0
            return [reads.getData(servo, 132, 4) for servo in (1, 2)]

        settles(positions, [2300, 1800])
        assert packets.write1ByteTxRx(port, 1, 9, 0) == (0, 7)  # torque locks the EEPROM
        assert packets.write4ByteTxRx(port, 1, 116, 5000) == (0, 6)
        assert packets.write2ByteTxRx(port, 1, 116, 5) == (0, 5)
        port.closePort()
    assert stand.world.joint_positions[0] == pytest.approx(0.387, abs=0.05)


@pytest.mark.live
def test_feetechs_sdk_drives_the_sts_emulator(sts_robot):
    sdk, stand = pytest.importorskip("scservo_sdk"), Stand(sts_robot)
    with stand.bench.served() as paths:
        port = patient(sdk.PortHandler)(paths.servos)
        assert port.setBaudRate(1_000_000)
        servos = sdk.sms_sts(port)
        assert servos.ping(1) == (777, 0, 0)
        assert servos.WritePosEx(1, 2300, 2400, 50) == (0, 0)
        assert servos.SyncWritePosEx(2, 1800, 2400, 50)
        assert servos.groupSyncWrite.txPacket() == 0
        reads = sdk.GroupSyncRead(servos, sdk.SMS_STS_PRESENT_POSITION_L, 4)
        assert all(map(reads.addParam, (1, 2)))

        def positions():
            assert reads.txRxPacket() == 0
            return [reads.getData(servo, sdk.SMS_STS_PRESENT_POSITION_L, 2) for servo in (1, 2)]

        settles(positions, [2300, 1800])
        assert servos.write1ByteTxRx(3, sdk.SMS_STS_TORQUE_ENABLE, 128) == (0, 0)
        assert servos.ReadPos(3)[0] == pytest.approx(2048, abs=25)
        port.closePort()
    assert stand.world.joint_positions[0] == pytest.approx(0.387, abs=0.05)
