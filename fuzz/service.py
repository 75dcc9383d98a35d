#!/usr/bin/env python3
"""Starts the service again and again, with a damaged lsl_api.cfg or damaged files of a person.

Usage: scripts/loopback fuzz/service.py BINARY [SECONDS]. Failing inputs go to fuzz/artifacts.
"""

import os
import random
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from mutate import ROOT, mutated

LIFE_SECONDS = 0.4


def survives(binary: str, home: Path) -> bool:
    """Whether the service refuses to start, or starts and stops, without a panic."""
    settings = ["--set", "web.port=0", "--set", f"recording.directory={home}"]
    service = subprocess.Popen(
        [binary, "start", *settings],
        env={**os.environ, "LSLAPICFG": str(home / "lsl_api.cfg")},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
    )
    with suppress(subprocess.TimeoutExpired):
        service.wait(LIFE_SECONDS)
    service.terminate()
    try:
        log = service.communicate(timeout=20)[1]
    except subprocess.TimeoutExpired:
        service.kill()
        return False
    return service.returncode in (0, 1, 2) and b"panicked" not in log


def main(binary: str, seconds: float) -> int:
    if [name for _, name in socket.if_nameindex()] != ["lo"]:
        raise SystemExit("a damaged file may name any host, so run this in a network of its own")
    failures, runs, deadline = 0, 0, time.monotonic() + seconds
    while time.monotonic() < deadline:
        chance = random.Random(runs := runs + 1)
        with tempfile.TemporaryDirectory() as folder:
            home = shutil.copytree(ROOT / "tests/fixtures/people-1", Path(folder) / "home")
            shutil.copy(ROOT / "crates/transport/src/loopback.cfg", home / "lsl_api.cfg")
            victim = chance.choice(sorted(home.rglob("*.*")))
            victim.write_bytes(damaged := mutated(victim.read_bytes(), chance))
            if not survives(binary, home):
                kept = ROOT / f"fuzz/artifacts/{runs}-{victim.name}"
                kept.parent.mkdir(exist_ok=True)
                kept.write_bytes(damaged)
                print(kept)
                failures += 1
    print(f"{runs} runs, {failures} failures")
    return failures


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], float(sys.argv[2]) if sys.argv[2:] else 60) > 0)
