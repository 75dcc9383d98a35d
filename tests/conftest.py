import os
import signal
from types import SimpleNamespace

import pytest
from harness import REAL_DATA, ROOT, Peer, Process, events_of, simulate_recording

# liblsl reads this at its first use, and without it would multicast to the network.
os.environ["LSLAPICFG"] = str(ROOT / "crates/transport/src/loopback.cfg")


@pytest.fixture(scope="session")
def person(tmp_path_factory):
    """A simulated person's calibration, model, and a recording in which they spell HI_5."""
    folder = tmp_path_factory.mktemp("person")
    # Stopping at 0.95 is meant to err now and then; with so clear a response it does not.
    clear = "--response", 16
    calibration = simulate_recording(folder / "calibration.xdf", "BRAIN", "--cued", *clear)
    events_of("fit", calibration, "--out", folder / "person.model")
    typing = simulate_recording(folder / "typing.xdf", "HI_5", *clear)
    return SimpleNamespace(calibration=calibration, model=folder / "person.model", typing=typing)


@pytest.fixture
def real_data():
    if not REAL_DATA.is_dir():
        pytest.skip(f"there are no real recordings in {REAL_DATA}")
    return REAL_DATA


@pytest.fixture
def start(tmp_path):
    """Starts a command in the test's folder, and ends it with the test."""
    started = []

    def start(*words, **options):
        started.append(Process(tmp_path, *words, **options))
        return started[-1]

    yield start
    for process in started:
        process.stop(signal.SIGKILL)


@pytest.fixture
def serve(start, person):
    def serve(*words, model=person.model, **options):
        settings = "--set", "stimuli.source=external", "--set", "web.port=0"
        return start("run", "--model", model, *settings, *words, **options)

    return serve


@pytest.fixture
def peer(person):
    made = []

    def peer(recording=person.typing, **options):
        made.append(Peer(recording, **options))
        return made[-1]

    yield peer
    for each in made:
        each.close()
