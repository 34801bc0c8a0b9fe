"""The values that a robot file gets by naming a servo model or a driver of the tables."""

from collections.abc import Mapping
from dataclasses import replace

from hexapod_control.robot.document import Node
from hexapod_control.robot.drivers import SERVO_DRIVERS
from hexapod_control.robot.model import Robot
from hexapod_control.robot.servo_models import ServoModel, find_model

# By rated voltage, the supply that warns and the one that sits: 3.5 and 3.3 V for each lithium
# cell, or what is left of a regulated 5 V.
_LOW_SUPPLY = {12.0: (10.5, 10.0), 11.1: (10.5, 10.0), 7.4: (7.0, 6.6), 5.0: (4.5, 4.2)}


def with_model_figures(layer: Node, base: Robot | None) -> Node:
    """One file's values, and wherever it gives none, its servo model's or its driver's."""
    return _with_driver(_with_model(layer, base), base)


def _with_model(layer: Node, base: Robot | None) -> Node:
    servos = _entries(layer).get("servos")
    if servos is None or (named := _entries(servos).get("model")) is None:
        return layer
    model = find_model(named.value) if isinstance(named.value, str) else None
    before = find_model(base.servos.model) if base else None
    if model is None or model is before:
        return layer
    figures = {"stall_torque": model.stall_torque, "no_load_speed": model.no_load_speed}
    filled = {"servos": _filled(servos, figures)}
    # Limits that were set for a battery stand for as long as the servos take that battery.
    supply = _low_supply(model, _driver(servos, base))
    if supply and not (base and supply == _low_supply(before, base.servos.driver)):
        safety = _entries(layer).get("safety", Node(None, named.place))
        filled["safety"] = _filled(safety, {"warn_voltage": supply[0], "sit_voltage": supply[1]})
    return replace(layer, value=_entries(layer) | filled)


def _with_driver(layer: Node, base: Robot | None) -> Node:
    """Only the file that brings a driver in gets its figures; one that extends it inherits."""
    servos = _entries(layer).get("servos")
    if servos is None or (base is not None and _driver(servos, base) == base.servos.driver):
        return layer
    sections = dict(_entries(layer))
    for row in (row for row in SERVO_DRIVERS if row.name == _driver(servos, base)):
        for key, value in row.usual:
            name, _, field = key.partition(".")
            sections[name] = _filled(sections.get(name, Node(None, servos.place)), {field: value})
    return replace(layer, value=sections)


def _low_supply(model: ServoModel | None, driver: str) -> tuple[float, float] | None:
    """None unless it is we who read this model's voltage."""
    return _LOW_SUPPLY[model.rated_voltage] if model and model.family.driver == driver else None


def _driver(servos: Node, base: Robot | None) -> str:
    if driver := _entries(servos).get("driver"):
        return str(driver.value).lower()
    return base.servos.driver if base else ""


def _entries(node: Node) -> dict[str, Node]:
    return node.value if isinstance(node.value, dict) else {}


def _filled(section: Node, values: Mapping[str, float | str]) -> Node:
    if not isinstance(section.value, dict | None):
        return section  # a mistake, which building the robot reports
    given = _entries(section)
    defaults = {key: Node(str(value), section.place) for key, value in values.items()}
    return replace(section, value={k: v for k, v in defaults.items() if k not in given} | given)
