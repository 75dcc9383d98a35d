"""The release build, and simulated recordings to time it on.

Build first: cargo build --release --bins --examples
"""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BINARY = Path(os.environ.get("BAYESPELL", ROOT / "target/release/bayespell"))
# A trial of eight sequences, with its pauses.
TRIAL_SECONDS = 15.25

Event = dict[str, Any]


def simulate(folder: Path, channels: int, rate: int, hours: float) -> tuple[Path, Path]:
    """A simulated person's model, and a recording in which they type for this long."""
    trials = round(hours * 3600 / TRIAL_SECONDS)
    text = ("SPHINX_OF_BLACK_QUARTZ_" * trials)[:trials]
    recorder = str(BINARY.parent / "examples/simulated_recording")
    person = ["--channels", str(channels), "--rate", str(rate), "--response", "7"]
    calibration, typing, model = folder / "cued.xdf", folder / "typing.xdf", folder / "model"
    subprocess.run([recorder, calibration, "BRAIN", "--cued", *person], check=True)
    subprocess.run([recorder, typing, text, *person], check=True)
    subprocess.run([BINARY, "fit", calibration, "--out", model], check=True, capture_output=True)
    return model, typing


def start_service(
    folder: Path, model: Path, *settings: str
) -> tuple["subprocess.Popen[bytes]", Path]:
    """`run` with external stimuli, and the file that its events go to."""
    if "LSLAPICFG" not in os.environ:
        raise SystemExit("run this under scripts/loopback")
    every = ("stimuli.source=external", "web.port=0", "log.level=error", *settings)
    options = [word for setting in every for word in ("--set", setting)]
    events = folder / "events.json"
    with events.open("wb") as output:
        command = [str(BINARY), "run", "--model", str(model), "--json", *options]
        return subprocess.Popen(command, cwd=folder, stdout=output), events


def memory_mb(pid: int, field: str = "VmRSS") -> float:
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field)) * 1024 / 1e6


def cpu_seconds(pid: int) -> float:
    """Over the process's living threads, from the scheduler's nanosecond count."""
    tasks = Path(f"/proc/{pid}/task").glob("*/schedstat")
    return sum(int(task.read_text().split()[0]) for task in tasks) / 1e9


def report(**figures: object) -> None:
    print(json.dumps({"simulated": True, **figures}))
