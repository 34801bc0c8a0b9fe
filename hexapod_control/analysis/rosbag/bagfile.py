"""A rosbag2 folder on disk: one MCAP file, and `metadata.yaml` once it is finished."""

import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml
from mcap.writer import Writer

from hexapod_control import __version__
from hexapod_control.analysis.rosbag.cdr import typestore
from hexapod_control.analysis.rosbag.folder import require_new
from hexapod_control.errors import BagError
from hexapod_control.files import nothing, replacing, sync_folder

# The last version that Humble's rosbag2 can parse: QoS profiles are one string of YAML, with rmw's
# numbers for the policies. Later releases read it too.
_METADATA_VERSION = 8
_KEEP_LAST = _RELIABLE = _TRANSIENT_LOCAL = _AUTOMATIC = 1
_VOLATILE = 2


@dataclass
class _Topic:
    channel: int
    description: dict[str, Any]
    count: int = 0


class BagFile:
    """Writes at the disk's pace. Construction raises `BagError`; the methods raise `OSError`."""

    def __init__(self, directory: Path) -> None:
        self._path = directory / f"{directory.resolve().name}_0.mcap"
        self._schemas: dict[str, int] = {}
        self._topics: dict[tuple[str, str], _Topic] = {}
        self._first_ns, self._last_ns = 2**63 - 1, 0
        try:
            require_new(directory)
            directory.mkdir(parents=True, exist_ok=True)
            self._file = self._path.open("xb")
            # Without these, a power cut could lose the file's name and so all of it.
            sync_folder(directory)
            sync_folder(directory.resolve().parent)
        except OSError as error:
            raise BagError(
                f"cannot record into {directory}: {error.strerror}; name another folder"
            ) from None
        self._writer = Writer(self._file)
        self._writer.start(profile="ros2", library=f"hexapod_control {__version__}")
        self._add_metadata()

    def add(self, topic: str, type_name: str, stamp_ns: int, data: bytes, latched: bool) -> None:
        """Append a CDR message, received at `stamp_ns`."""
        known = self._topics.get((topic, type_name)) or self._register(topic, type_name, latched)
        self._writer.add_message(known.channel, stamp_ns, data, stamp_ns)
        known.count += 1
        self._first_ns, self._last_ns = min(self._first_ns, stamp_ns), max(self._last_ns, stamp_ns)

    def sync(self) -> None:
        """Close the current chunk, and wait until the disk has it."""
        self._writer.flush()  # type: ignore[no-untyped-call]
        os.fsync(self._file.fileno())

    def finish(self) -> None:
        """Write the index and `metadata.yaml`, for which it may raise `OutputError`."""
        self._add_metadata()
        self._writer.finish()  # type: ignore[no-untyped-call]
        self._file.flush()
        os.fsync(self._file.fileno())
        text = yaml.safe_dump({"rosbag2_bagfile_information": self._metadata()}, sort_keys=False)
        with replacing(self._path.with_name("metadata.yaml"), nothing) as draft:
            draft.write_text(text, encoding="utf-8")

    def release(self) -> None:
        """Close the file, finished or not."""
        with suppress(OSError):
            self._file.close()

    def _register(self, topic: str, type_name: str, latched: bool) -> _Topic:
        definition = digest = ""
        if type_name in typestore().types:
            definition, _ = typestore().generate_msgdef(type_name, ros_version=2)
            digest = typestore().hash_rihs01(type_name)
        if type_name not in self._schemas:
            encoding = "ros2msg" if definition else ""
            self._schemas[type_name] = self._writer.register_schema(
                type_name, encoding, definition.encode()
            )
        profiles = yaml.safe_dump([_qos_profile(latched)], sort_keys=False)
        channel = self._writer.register_channel(
            topic,
            "cdr",
            self._schemas[type_name],
            {"offered_qos_profiles": profiles, "topic_type_hash": digest},
        )
        description = {
            "name": topic,
            "type": type_name,
            "serialization_format": "cdr",
            "offered_qos_profiles": profiles,
            "type_description_hash": digest,
        }
        return self._topics.setdefault((topic, type_name), _Topic(channel, description))

    def _add_metadata(self) -> None:
        """rosbag2 keeps a copy in the file, at each end, for when `metadata.yaml` is lost."""
        text = yaml.safe_dump(self._metadata(), sort_keys=False)
        self._writer.add_metadata("rosbag2", {"serialized_metadata": text})

    def _metadata(self) -> dict[str, Any]:
        def extent() -> dict[str, Any]:  # a fresh copy each time, or YAML would write aliases
            return {
                "starting_time": {"nanoseconds_since_epoch": self._first_ns},
                "duration": {"nanoseconds": max(self._last_ns - self._first_ns, 0)},
                "message_count": sum(topic.count for topic in self._topics.values()),
            }

        return {
            "version": _METADATA_VERSION,
            "storage_identifier": "mcap",
            **extent(),
            "topics_with_message_count": [
                {"topic_metadata": topic.description, "message_count": topic.count}
                for topic in self._topics.values()
            ],
            "compression_format": "",
            "compression_mode": "",
            "relative_file_paths": [self._path.name],
            "files": [{"path": self._path.name, **extent()}],
            "custom_data": {"hexapod_control": __version__},
            "ros_distro": os.environ.get("ROS_DISTRO", "jazzy"),
        }


def _qos_profile(latched: bool) -> dict[str, Any]:
    def forever() -> dict[str, int]:
        return {"sec": 9223372036, "nsec": 854775807}

    return {
        "history": _KEEP_LAST,
        "depth": 1 if latched else 10,
        "reliability": _RELIABLE,
        "durability": _TRANSIENT_LOCAL if latched else _VOLATILE,
        "deadline": forever(),
        "lifespan": forever(),
        "liveliness": _AUTOMATIC,
        "liveliness_lease_duration": forever(),
        "avoid_ros_namespace_conventions": False,
    }
