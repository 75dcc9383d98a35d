"""A simulated person under a simulated cap, who watches the speller page and sends EEG on LSL.

usage: amplifier.py KEYS WANTED

KEYS are the layout's keys, a character each. The person attends to the cued key, or else to WANTED.
Each line of standard input says how the cap sits from then on: worn, off or unplugged.
"""

import json
import select
import sys

import numpy as np
import pylsl

RATE = 128
LABELS = ["Fz", "Cz", "P3", "Pz", "P4", "PO7", "PO8", "Oz"]
OWN_NOISE_UV, SHARED_NOISE_UV, LOOSE_UV = 6, 16, 3000
RESPONSE_UV = np.linspace(4, 16, len(LABELS))


def record(cap, times, onsets, random):
    noise = random.standard_normal((len(times), len(LABELS)))
    if cap == "unplugged":
        return np.zeros_like(noise)
    if cap == "off":
        return LOOSE_UV * (noise + np.sin(2 * np.pi * 50 * times)[:, None])
    delays = times[:, None] - np.array(onsets)
    response = np.exp(-0.5 * ((delays - 0.35) / 0.06) ** 2).sum(axis=1)
    shared = random.standard_normal((len(times), 1))
    return OWN_NOISE_UV * noise + SHARED_NOISE_UV * shared + RESPONSE_UV * response[:, None]


def main(keys, wanted):
    info = pylsl.StreamInfo("simulated cap", "EEG", len(LABELS), RATE, "float32", "simulated-cap")
    info.set_channel_labels(LABELS)
    info.set_channel_units("microvolts")
    info.desc().append_child_value("simulated", "true")
    outlet = pylsl.StreamOutlet(info)
    markers = pylsl.StreamInlet(pylsl.resolve_byprop("name", "bayespell-markers")[0])
    markers.open_stream()
    random = np.random.default_rng(1)
    cap, attended, onsets = "worn", None, []
    start, sent = pylsl.local_clock(), 0
    while True:
        if select.select([sys.stdin], [], [], 0.03)[0]:
            cap = sys.stdin.readline().strip()
            if not cap:
                return
        for (text,), stamp in zip(*markers.pull_chunk(), strict=True):
            marker = json.loads(text)
            if marker["event"] == "trial":
                attended = keys.index(marker.get("target", wanted))
            elif attended in marker.get("symbols", []):
                onsets = [*onsets[-8:], stamp]
        times = start + np.arange(sent, int((pylsl.local_clock() - start) * RATE)) / RATE
        if len(times):
            outlet.push_chunk(record(cap, times, onsets, random).astype("float32"), times[-1])
            sent += len(times)


if __name__ == "__main__":
    main(*sys.argv[1:])
