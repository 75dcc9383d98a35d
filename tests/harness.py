"""The built product and its LSL peers, as a user would run them."""

import json
import os
import signal
import subprocess
import threading
import time
from pathlib import Path

import pylsl
import pyxdf

ROOT = Path(__file__).resolve().parent.parent
BINARY = Path(os.environ.get("BAYESPELL", ROOT / "target/debug/bayespell")).resolve()
RECORDER = BINARY.parent / "examples/simulated_recording"
REAL_DATA = ROOT.parent / "shared/data"
# Only a failing test waits this long.
PATIENCE = 90


def attempt(*words, **options):
    command = [BINARY, *map(str, words)]
    return subprocess.run(
        command, check=False, capture_output=True, text=True, timeout=300, **options
    )


def events_of(*words, **options):
    done = attempt(*words, "--json", **options)
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def only(kind, events):
    return [event for event in events if event["event"] == kind]


def typed(events):
    return "".join(event["symbol"] for event in only("selection", events))


def simulate_recording(path, text, *options):
    subprocess.run([RECORDER, path, text, *map(str, options)], check=True)
    return path


def read_xdf(path):
    """The streams by type, as pyxdf reads them."""
    streams, _ = pyxdf.load_xdf(str(path), dejitter_timestamps=False)
    return {stream["info"]["type"][0]: stream for stream in streams}


def wait_until(condition, describe=lambda: ""):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"waited in vain\n{describe()}"
        time.sleep(0.05)
    return result


class Process:
    """A running command, whose JSON events are collected as they come."""

    def __init__(self, folder, *words, **options):
        self.events = []
        self.log = folder / f"log-{time.monotonic_ns()}.txt"
        self.seen = 0
        command = [BINARY, *map(str, words), "--json"]
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                command, cwd=folder, stdout=subprocess.PIPE, stderr=log, text=True, **options
            )
        self.reader = threading.Thread(target=self.read)
        self.reader.start()

    def read(self):
        for line in self.process.stdout:
            if line.endswith("\n"):
                self.events.append(json.loads(line))

    def expect(self, kind, words=""):
        """The next event of this kind that contains these words."""

        def find():
            for index in range(self.seen, len(self.events)):
                event = self.events[index]
                if event["event"] == kind and words in json.dumps(event):
                    self.seen = index + 1
                    return event
            return None

        return wait_until(find, self.log.read_text)

    def stop(self, how=signal.SIGTERM):
        self.process.send_signal(how)
        return self.wait()

    def wait(self):
        status = self.process.wait(PATIENCE)
        self.reader.join()
        return status


class Peer:
    """An amplifier and a stimulus program in pylsl, which send a recording."""

    def __init__(self, recording, source_id="peer", eeg_format="float32", markers=None):
        streams = read_xdf(recording)
        self.eeg, self.markers = streams["EEG"], streams["Markers"]
        self.rate = float(self.eeg["info"]["nominal_srate"][0])
        channels = self.eeg["info"]["desc"][0]["channels"][0]["channel"]
        info = pylsl.StreamInfo("amplifier", "EEG", len(channels), self.rate, eeg_format, source_id)
        info.set_channel_labels([channel["label"][0] for channel in channels])
        self.eeg_outlet = pylsl.StreamOutlet(info)
        self.dtype = {"double64": "float64"}.get(eeg_format, eeg_format)
        kind, form = markers or ("Markers", "string")
        info = pylsl.StreamInfo("stimuli", kind, 1, 0, form, f"{source_id}-markers")
        self.marker_outlet = pylsl.StreamOutlet(info)

    def send(self, translate=lambda text: [text], speed=12):
        outlets = self.eeg_outlet, self.marker_outlet
        wait_until(lambda: all(outlet.have_consumers() for outlet in outlets))
        shift = pylsl.local_clock() - self.eeg["time_stamps"][0]
        markers = list(zip(self.markers["time_stamps"], self.markers["time_series"], strict=True))
        for start in range(0, len(self.eeg["time_stamps"]), 64):
            values = self.eeg["time_series"][start : start + 64]
            last = self.eeg["time_stamps"][start + len(values) - 1]
            while markers and markers[0][0] <= last:
                stamp, (text,) = markers.pop(0)
                for marker in translate(text):
                    self.marker_outlet.push_sample([marker], stamp + shift)
            self.eeg_outlet.push_chunk(values.astype(self.dtype, order="C"), last + shift)
            time.sleep(64 / self.rate / speed)

    def close(self):
        self.eeg_outlet = self.marker_outlet = None
