"""What differs between families of bus servos: their registers, and what those mean."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from hexapod_control.devices.servos.bus.protocol1 import Protocol1Bus
from hexapod_control.devices.servos.bus.readers import Reader, SyncReader
from hexapod_control.devices.servos.bus.register import Register
from hexapod_control.devices.servos.bus.transfers import Bus, Reply
from hexapod_control.robot.hardware import Compliance
from hexapod_control.robot.servo_models import Family, ServoModel, model_numbered

PATIENCE = 0.05  # s; covers an FTDI latency timer of 16 ms and a busy computer
EEPROM_TIME = 0.06  # s
_SEAM_ROOM = 0.2  # rad
_ADAPTER_ATTEMPTS = 5

Settings = dict[Register, int]
"""Values to write, in order."""


@dataclass(frozen=True)
class Identity:
    """What a servo keeps in its EEPROM."""

    number: int  # of its model
    firmware: str
    return_delay: int  # in units of 2 µs
    limits: tuple[int, int]  # counts between which it may have goals
    max_torque: int  # of `Dialect.full_torque`
    max_voltage: float  # V
    preparation: Settings  # what must be written before it is moved
    obstacle: str = ""  # why it must not be given torque, and the cure
    remark: str = ""  # a setting that its owner should know of


class State(NamedTuple):
    """What is read of every servo in every tick."""

    position: int  # counts
    torque_limit: int | None  # if the family has it beside the position
    failure: str = ""
    alerts: bool = False  # its vitals may hold bad news


@dataclass(frozen=True)
class Report:
    """What is read of one servo in a tick."""

    position: int  # counts
    voltage: float  # V
    temperature: int  # °C
    has_torque: bool
    torque_limit: int
    stiffness: int  # the value of `Dialect.stiffness`
    errors: str
    failure: str  # why it no longer follows its goals


class Dialect(ABC):
    """One family's registers. `settings`, `state` and `vitals` are the runs that are read."""

    family: ClassVar[Family]
    protocol: ClassVar[type[Bus]]
    baud_codes: ClassVar[dict[int, int]]
    """By rate, the likeliest first."""
    other_models: ClassVar[dict[int, str]] = {}
    """Names for the numbers of kindred servos that have no driver."""
    minds_mixed_firmware: ClassVar[bool] = False
    full_torque: ClassVar[int]
    answer_everything: ClassVar[int]
    """The `status_level` at which it does."""

    id: ClassVar[Register]
    baud: ClassVar[Register]
    return_delay: ClassVar[Register]
    status_level: ClassVar[Register]
    torque_enable: ClassVar[Register]
    torque_limit: ClassVar[Register]
    stiffness: ClassVar[Register]
    goal: ClassVar[Register]
    settings: ClassVar[Register]
    state: ClassVar[Register]
    vitals: ClassVar[Register]

    watchdog: ClassVar[tuple[Register, int] | None] = None
    """If the family has one: where it is, and what arms it. Zero clears it."""
    unlocking: ClassVar[Settings] = {}
    """What makes the EEPROM take a write for good."""
    locking: ClassVar[Settings] = {}

    @abstractmethod
    def identity(self, data: bytes) -> Identity:
        """From the bytes of `settings`."""

    @abstractmethod
    def state_in(self, reply: Reply) -> State | None:
        """From a reply to `state`; None if no servo can have sent it."""

    @abstractmethod
    def report_in(self, reply: Reply) -> Report:
        """From a reply to `vitals`."""

    @abstractmethod
    def loop_settings(self, model: ServoModel, compliance: Compliance) -> Settings:
        """The position loop, with `stiffness` among it."""

    def find_reader(self, bus: Bus, ids: Sequence[int], budget: float) -> Reader:
        """The quickest way to read these servos through the adapter that is there."""
        return SyncReader(ids, budget, find_usb2ax(bus))

    def clear_alarm(self, bus: Bus, servo: int) -> None:  # noqa: B027
        """Let a servo that `alerts` take torque again, if new settings do not."""

    def clear_of_the_seam(self, lowest: int, highest: int, *shifts: int) -> tuple[int, int]:
        """Angle limits for an encoder that wraps round, at its last count and at any of `shifts`.

        With its goal on the other side of that seam, a servo would turn all the way round.
        """
        room = round(_SEAM_ROOM / self.family.count)
        first, last = max((0, *shifts)), self.family.last_count + min((0, *shifts))
        return max(lowest, first + room), min(highest, last - room)

    def model_name(self, number: int) -> str:
        """Of the model that names itself by this number."""
        model = model_numbered(self.family, number)
        return model.name if model else self.other_models.get(number, f"unknown model {number}")


def find_usb2ax(bus: Bus) -> int | None:
    """The firmware of a USB2AX, if there is one. It speaks Protocol 1.0 whatever the servos do."""
    bus.settle()
    line = bus if isinstance(bus, Protocol1Bus) else Protocol1Bus(bus.port, bus.baud)
    answers = (line.usb2ax_firmware(PATIENCE) for _ in range(_ADAPTER_ATTEMPTS))
    return next((firmware for firmware in answers if firmware is not None), None)
