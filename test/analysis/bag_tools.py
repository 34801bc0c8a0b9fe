"""Making bags, and changing them as other recorders and accidents would."""

from types import SimpleNamespace

import numpy as np
from rosbags.rosbag2 import StoragePlugin, Writer
from rosbags.rosbag2.enums import CompressionFormat, CompressionMode

from hexapod_control.analysis.rosbag import cdr
from hexapod_control.analysis.rosbag.reader import BagReader, RawMessage
from hexapod_control.analysis.rosbag.tick_recorder import TickRecorder
from hexapod_control.cli.trial_bag import TrialBag
from hexapod_control.sim.rig import Rig
from hexapod_control.sim.trial import Trial
from hexapod_control.sim.world import World


def record_walk(path, robot, settings, sensors, walking_ticks):
    rig, ticks = Rig(World(robot), settings, sensors), []
    recorder = TickRecorder(path, robot, settings, rig.controller.gait.stepper.ground.map)

    def keep(tick):
        news = len(ticks) % 30 == 0 or tick.reading.mode != ticks[-1].reading.mode
        ticks.append(tick)
        recorder.add(tick, rig.statuses() if news else ())

    for _ in range(5):
        keep(rig.step())
    rig.stand(on_tick=keep)
    for _ in range(walking_ticks):
        keep(rig.step((0.1, 0.0, 0.2)))
    rig.servos.request("estop")
    for _ in range(5):
        keep(rig.step())
    recorder.close()
    return ticks


def messages_of(path):
    with BagReader(path) as bag:
        return list(bag.messages())


def standard_only(path):
    return [message for message in messages_of(path) if not message.topic.startswith("tick/")]


def write_bag(path, messages, storage="MCAP", compression="NONE", namespace=""):
    """A bag by rosbags' writer, which shares no code with ours."""
    writer = Writer(path, version=9, storage_plugin=StoragePlugin[storage])
    writer.set_compression(CompressionMode[compression], CompressionFormat.ZSTD)
    connections = {}
    with writer:
        for topic, type_name, stamp, data in messages:
            if topic not in connections:
                connections[topic] = writer.add_connection(
                    f"{namespace}/{topic}", type_name, typestore=cdr.typestore()
                )
            writer.write(connections[topic], stamp, data)
    return path


def edited(messages, topic, edit):
    """The messages, with `edit(message, index)` applied to the decoded ones of a topic."""
    result, index = [], 0
    for raw in messages:
        if raw.topic == topic:
            message = cdr.decode(raw.data, raw.type_name)
            if hasattr(message, "position"):
                message.position = np.array(message.position)
            edit(message, index)
            raw, index = raw._replace(data=cdr.encode(message)), index + 1
        result.append(raw)
    return result


def with_number(messages, topic, name, values):
    """The messages, with one named number changed in the ticks that `values` has."""

    def edit(message, index):
        if index in values:
            message.position[message.name.index(name)] = values[index]

    return edited(messages, topic, edit)


def diagnostics(stamp, name, level, text, values=()):
    pairs = [cdr.make("diagnostic_msgs/msg/KeyValue", *pair) for pair in values]
    status = cdr.make("diagnostic_msgs/msg/DiagnosticStatus", level, name, text, "", pairs)
    header = cdr.make("std_msgs/msg/Header", cdr.make("builtin_interfaces/msg/Time", 0, 0), "")
    data = cdr.encode(cdr.make(cdr.DIAGNOSTICS, header, [status]))
    return RawMessage("diagnostics", cdr.DIAGNOSTICS, stamp, data)


def text_message(topic, stamp, text):
    return RawMessage(topic, cdr.STRING, stamp, cdr.encode(cdr.make(cdr.STRING, text)))


def in_order(messages):
    return sorted(messages, key=lambda message: message.stamp_ns)


def with_legs_out(messages, changes, walk):
    """The messages, with `legs_out` saying what `changes` has for some ticks of the walk."""
    kept = [message for message in messages if message.topic != "legs_out"]
    stamps = {walk.ticks[tick].reading.stamp: text for tick, text in changes.items()}
    return in_order(kept + [text_message("legs_out", *change) for change in stamps.items()])


def record_trial(path, spec):
    """As `hexapod trial --record` does."""
    trial = Trial(spec)
    bag = TrialBag(trial, path)
    result = trial.run(bag.add)
    bag.conclude(result)
    bag.close()
    ground = trial.rig.controller.gait.stepper.ground.map
    return SimpleNamespace(path=path, result=result, truth=trial.world.truth(), ground=ground)
