import os
import shutil

import pytest

from hexapod_control.control.loading import load_robot

os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
if os.environ.get("ROS_DISTRO") == "humble":
    os.environ["ROS_LOCALHOST_ONLY"] = "1"

# Files among those of the nodes and the cockpit that keep no real time.
_TIMELESS = {"cockpit_node", "discovery", "graph_description", "helm", "instruments", "pacing"}
_TIMELESS |= {"wheel"}


def pytest_configure(config):
    config.addinivalue_line("markers", "live: keeps real time, so `make test` lets it go first")


@pytest.hookimpl(tryfirst=True)  # before `-m` chooses
def pytest_collection_modifyitems(items):
    for item in items:
        subject = item.path.stem.removeprefix("test_")
        if item.path.parent.name in ("nodes", "cockpit") and subject not in _TIMELESS:
            item.add_marker("live")


@pytest.fixture(scope="session")
def phantomx():
    return load_robot("phantomx")


@pytest.fixture(scope="module")
def browser():
    sync_api = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("chromium is not on PATH")
    quiet = (
        *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
        *("--disable-background-networking", "--disable-component-update"),
    )
    with sync_api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=quiet, timeout=300_000)
