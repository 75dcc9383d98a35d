#!/usr/bin/env python3
"""A stimulus program that closes the loop with `bayespell run --set stimuli.source=external`.

It prints each group where a real program would flash it. Usage: stimulus_program.py [TRIALS]
"""

import json
import sys
import time
from collections.abc import Iterator
from typing import Any

import pylsl

FLASH_INTERVAL = 0.125
PAUSE = 2.0


def pending(events: pylsl.StreamInlet) -> Iterator[dict[str, Any]]:
    while sample := events.pull_sample(timeout=0.0)[0]:
        yield json.loads(sample[0])


def run_trial(markers: pylsl.StreamOutlet, events: pylsl.StreamInlet) -> dict[str, Any]:
    def send(**marker: object) -> None:
        # A real program passes the time of the frame that showed the flash.
        markers.push_sample([json.dumps(marker)], pylsl.local_clock())

    send(event="trial")
    shown = 0
    while True:
        time.sleep(FLASH_INTERVAL)
        group = None
        for event in pending(events):
            if event["event"] in ("selection", "withheld"):
                send(event="trial_end")
                return event
            if event["event"] == "next" and event["flash"] == shown:
                group = event["symbols"]
        if group:
            print("flash", group)
            send(event="flash", symbols=group)
            shown += 1


def main(trials: int) -> None:
    markers = pylsl.StreamOutlet(pylsl.StreamInfo("example", "Markers", 1, 0, "string", "example"))
    events = pylsl.StreamInlet(pylsl.resolve_byprop("name", "bayespell-events")[0])
    for _ in range(trials):
        while json.loads(events.pull_sample()[0][0])["event"] != "ready":
            pass
        outcome = run_trial(markers, events)
        print("selected", outcome.get("symbol", "nothing"))
        time.sleep(PAUSE)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1)
