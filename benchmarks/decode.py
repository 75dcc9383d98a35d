#!/usr/bin/env python3
"""Times `decode --no-stop --json` against the same causal pipeline in scipy and numpy.

Usage: decode.py [CHANNELS] [HOURS]. Only bayespell is timed beyond two hours, since pyxdf holds
the whole file in memory, and beyond 64 channels, of which a model keeps a part.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import TextIO

import numpy as np
import pyxdf
from common import BINARY, report, simulate
from safetensors import safe_open
from scipy import signal, special

RATE = 512


def decode_in_python(recording: Path, model: Path, out: TextIO) -> float:
    """Writes each flash's update, and returns the seconds that reading the file took."""
    with safe_open(str(model), "numpy") as file:
        header = json.loads(file.metadata()["bayespell"])
        weights, offsets = (file.get_tensor(name).astype("f4") for name in ("weights", "offsets"))
    band, scales = header["preprocessing"], np.array(header["montage"]["scales"])
    began = time.perf_counter()
    eeg, markers = pyxdf.load_xdf(str(recording))[0]
    reading = time.perf_counter() - began

    high_pass = signal.butter(2, band["low_hz"], "high", fs=RATE, output="sos")
    low_pass = signal.butter(4, band["high_hz"], "low", fs=RATE, output="sos")
    raw = eeg["time_series"]
    filtered = signal.sosfilt(np.vstack([high_pass, low_pass]), raw - raw[0], axis=0)
    window = round(band["step"] * RATE) * np.arange(band["samples"])
    onsets = eeg["time_stamps"].searchsorted(markers["time_stamps"] - 0.5 / RATE)
    evidence = np.zeros(36)
    for onset, (text,) in zip(onsets.tolist(), markers["time_series"], strict=True):
        marker = json.loads(text)
        if marker["event"] != "flash":
            evidence[:] = 0
            continue
        epoch = np.clip(filtered[onset + window] / scales, -6, 6).astype("f4").ravel()
        score = float((weights @ epoch + offsets).mean())
        evidence[marker["symbols"]] += score
        print(
            json.dumps({"score": score, "posterior": special.softmax(evidence).tolist()}), file=out
        )
    return reading


def scores(path: Path) -> list[float]:
    with path.open() as lines:
        return [event["score"] for event in map(json.loads, lines) if "score" in event]


def main(channels: int, hours: float) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        model, recording = simulate(Path(scratch), channels, RATE, hours)
        ours, theirs = Path(scratch, "ours.json"), Path(scratch, "theirs.json")
        os.sync()
        with ours.open("w") as out:
            # GNU time, because a child of this process would inherit its peak memory.
            command = [
                "time",
                "-f",
                "%M",
                str(BINARY),
                "decode",
                str(recording),
                "--no-stop",
                "--json",
            ]
            began = time.perf_counter()
            done = subprocess.run(
                [*command, "--model", model], stdout=out, stderr=subprocess.PIPE, check=True
            )
            seconds = time.perf_counter() - began
        peak_mb = round(int(done.stderr.split()[-1]) * 1024 / 1e6)
        report(
            channels=channels,
            hours=hours,
            times_real_time=round(hours * 3600 / seconds),
            peak_mb=peak_mb,
        )
        if hours > 2 or channels > 64:
            return
        with theirs.open("w") as out:
            began = time.perf_counter()
            reading = decode_in_python(recording, model, out)
            python = time.perf_counter() - began
        report(
            times_faster_than_python=round(python / seconds, 1),
            python_share_reading=round(reading / python, 2),
            score_correlation=round(float(np.corrcoef(scores(ours), scores(theirs))[0, 1]), 4),
        )


if __name__ == "__main__":
    arguments = sys.argv[1:] + ["32", "0.5"][len(sys.argv) - 1 :]
    main(int(arguments[0]), float(arguments[1]))
