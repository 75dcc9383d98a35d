#!/usr/bin/env python3
"""Plays hours of 32-channel EEG into the service over LSL, fast, and looks for losses and leaks.

Usage: scripts/loopback benchmarks/soak.py [HOURS] [SPEED]. It needs 0.6 GB of disk an hour.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

from common import BINARY, memory_mb, report, simulate, start_service

# No trial stops early, so every flash must be scored.
NEVER_SURE = "stopping.probability=0.9999999999999999"


def scored(lines: Iterable[str]) -> set[tuple[int, int]]:
    events = (json.loads(line) for line in lines if '"update"' in line)
    return {(event["trial"], event["flash"]) for event in events}


def main(hours: float, speed: float) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        model, recording = simulate(Path(scratch), 32, 512, hours)
        service, events = start_service(Path(scratch), model, NEVER_SURE)
        player = subprocess.Popen([BINARY, "play", recording, "--speed", str(speed)])
        memory = []
        while player.poll() is None:
            memory.append(memory_mb(service.pid))
            time.sleep(1)
        service.terminate()
        service.wait()

        decode = [str(BINARY), "decode", str(recording), "--model", str(model), "--set", NEVER_SURE]
        expected = scored(subprocess.check_output([*decode, "--json"], text=True).splitlines())
        with events.open() as lines:
            lost = len(expected - scored(lines))
        if lost:
            with events.open() as lines:
                sys.stderr.writelines(line for line in lines if '"warning"' in line)
    later = memory[int(len(memory) / hours) :]
    growth = max(later) - later[0]
    report(
        hours=hours,
        flashes=len(expected),
        lost=lost,
        mb_after_an_hour=round(later[0], 1),
        growth_mb=round(growth, 1),
    )
    sys.exit(lost > 0 or growth >= 5)


if __name__ == "__main__":
    arguments = sys.argv[1:] + ["8", "100"][len(sys.argv) - 1 :]
    main(float(arguments[0]), float(arguments[1]))
