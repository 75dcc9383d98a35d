#!/usr/bin/env python3
"""Fuzzes the binary from outside, with damaged configurations, models, pools and own recordings.

Unlike the targets beside it, this follows a damaged file all the way through the decoder.
Usage: mutate.py BINARY [SECONDS]. An input that crashes or hangs it is kept in fuzz/artifacts.
"""

import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FIXTURES = ROOT / "tests/fixtures/version-1"
NUMBER = re.compile(rb"(?<![\w.])-?\d[\d.e-]*")
EXTREMES = b"0 1 2 -1 0.0 1e-9 1e-99 1e9 1e99 0.999 99 1024 65536 4294967296".split()
PIECES = b'" [ ] { } = . , \\ null nan [] \xff \x00'.split()


def mutated(original: bytes, chance: random.Random) -> bytes:
    """Most changes keep the length, since a container would refuse any other at once."""
    data = bytearray(original)
    for _ in range(chance.randint(1, 3)):
        place, kind = chance.randrange(len(data)), chance.random()
        if kind < 0.6 and (numbers := list(NUMBER.finditer(bytes(data[:4000])))):
            start, end = chance.choice(numbers).span()
            fitting = [number for number in EXTREMES if len(number) <= end - start]
            data[start:end] = chance.choice(fitting).ljust(end - start)
        elif kind < 0.9:
            data[place] = chance.randrange(256)
        else:
            data[place : place + chance.randint(0, 4)] = chance.choice(PIECES + EXTREMES)
    return bytes(data)


def survives(command: list[str]) -> bool:
    try:
        return subprocess.run(command, check=False, capture_output=True, timeout=20).returncode in (
            0,
            1,
            2,
        )
    except subprocess.TimeoutExpired:
        return False


def main(binary: str, seconds: float, scratch: Path) -> int:
    damaged, pool = scratch / "damaged", scratch / "pool"
    recording, model = FIXTURES / "typing.xdf", FIXTURES / "calibrated.model"
    calibration = FIXTURES / "calibration.xdf"
    subprocess.run([binary, "pool", calibration, "--out", pool], check=True, capture_output=True)
    decode: list[str | Path] = ["decode", "--set", "adaptation.enabled=true"]
    uses: dict[Path, list[str | Path]] = {
        ROOT / "config/defaults.toml": ["decode", recording, "--model", model, "--config", damaged],
        model: [*decode, recording, "--model", damaged],
        recording: [*decode, damaged, "--model", model],
        calibration: ["fit", damaged, "--out", scratch / "model"],
        pool: ["fit", calibration, "--source", damaged, "--out", scratch / "model"],
    }
    failures, runs, deadline = 0, 0, time.monotonic() + seconds
    while time.monotonic() < deadline:
        chance = random.Random(runs := runs + 1)
        seed, words = chance.choice(list(uses.items()))
        damaged.write_bytes(mutated(seed.read_bytes(), chance))
        if not survives([binary, *map(str, words)]):
            kept = ROOT / f"fuzz/artifacts/{runs}-{seed.name}"
            kept.parent.mkdir(exist_ok=True)
            kept.write_bytes(damaged.read_bytes())
            print(kept)
            failures += 1
    print(f"{runs} runs, {failures} failures")
    return failures


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(sys.argv[1], float(sys.argv[2]) if sys.argv[2:] else 60, Path(folder)) > 0)
