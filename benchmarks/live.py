#!/usr/bin/env python3
"""The live service's processor time, memory and latency: 32 channels at 512 Hz, in real time.

Usage: scripts/loopback benchmarks/live.py [--busy]
With --busy it uses adaptive flashes and the language prior, refits after each selection, and has
both pages open in headless Chromium.
"""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pylsl
import pyxdf
from common import cpu_seconds, memory_mb, report, simulate, start_service

CHANNELS, RATE, CHUNK, MINUTES = 32, 512, 16, 2
BUSY = ("adaptation.enabled=true", "language.enabled=true", "stimuli.paradigm=adaptive")


def open_page(url: str, profile: Path) -> "subprocess.Popen[bytes]":
    quiet = (
        "--disable-background-networking --disable-component-update --disable-sync --no-first-run"
    )
    flags = [*quiet.split(), "--headless", "--disable-gpu", "--remote-debugging-port=0"]
    flags += ["--no-sandbox"] * (os.geteuid() == 0)
    command = ["chromium", *flags, f"--user-data-dir={profile}", url]
    return subprocess.Popen(command, stderr=subprocess.DEVNULL)


def send(recording: Path, service: int) -> None:
    eeg, markers = pyxdf.load_xdf(str(recording), dejitter_timestamps=False)[0]
    info = pylsl.StreamInfo("amplifier", "EEG", CHANNELS, RATE, "float32", "amplifier")
    channels = eeg["info"]["desc"][0]["channels"][0]["channel"]
    info.set_channel_labels([channel["label"][0] for channel in channels])
    amplifier = pylsl.StreamOutlet(info)
    stimuli = pylsl.StreamOutlet(pylsl.StreamInfo("stimuli", "Markers", 1, 0, "string", "stimuli"))
    events = pylsl.StreamInlet(pylsl.resolve_byprop("name", "bayespell-events")[0])
    events.open_stream()
    time.sleep(5)

    heard: list[tuple[float, str]] = []

    def listen() -> None:
        while True:
            text = events.pull_sample()[0][0]
            heard.append((pylsl.local_clock(), text))

    threading.Thread(target=listen, daemon=True).start()
    shift, cpu = pylsl.local_clock() - eeg["time_stamps"][0], cpu_seconds(service)
    stamps, pushed = eeg["time_stamps"] + shift, np.empty(len(eeg["time_stamps"]))
    waiting = list(zip(markers["time_stamps"] + shift, markers["time_series"], strict=True))
    for start in range(0, len(stamps), CHUNK):
        part = slice(start, start + CHUNK)
        time.sleep(max(0, stamps[part][-1] - pylsl.local_clock()))
        while waiting and waiting[0][0] <= stamps[part][-1]:
            stamp, marker = waiting.pop(0)
            stimuli.push_sample(marker, stamp)
        pushed[part] = pylsl.local_clock()
        amplifier.push_chunk(np.ascontiguousarray(eeg["time_series"][part]), stamps[part][-1])

    share = (cpu_seconds(service) - cpu) / (stamps[-1] - stamps[0])
    updates = [
        (at, event) for at, text in heard if (event := json.loads(text))["event"] == "update"
    ]
    delays = [
        1000 * (at - pushed[abs(stamps - event["eeg_time"]).argmin()]) for at, event in updates
    ]
    report(
        percent_of_a_core=round(100 * share, 2),
        peak_mb=round(memory_mb(service, "VmHWM"), 1),
        updates=len(updates),
        p50_ms=round(float(np.percentile(delays, 50)), 2),
        p99_ms=round(float(np.percentile(delays, 99)), 2),
    )


def main(busy: bool) -> None:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        model, recording = simulate(folder, CHANNELS, RATE, MINUTES / 60)
        # A high threshold keeps it scoring, as it would be if the flashes stopped at a selection.
        service, events = start_service(
            folder, model, "stopping.probability=0.999999", *BUSY * busy
        )
        stack.callback(service.terminate)
        while not (lines := events.read_text().splitlines()):
            time.sleep(0.1)
        for page in ("url", "operator_url") * busy:
            stack.callback(open_page(json.loads(lines[0])[page], folder / page).terminate)
        send(recording, service.pid)


if __name__ == "__main__":
    main("--busy" in sys.argv)
