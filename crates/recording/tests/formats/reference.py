"""Prints a file's streams as JSON, as pyxdf or pyedflib reads them."""

import json
import logging
import sys

import numpy as np
import pyedflib
import pyxdf


def stream(stamps, numbers=(), texts=()):
    return {
        "stamps": list(stamps),
        "numbers": np.asarray(numbers, float).ravel().tolist(),
        "texts": list(texts),
    }


def xdf_streams(path):
    logging.basicConfig(level=logging.WARNING)
    for found in pyxdf.load_xdf(path, dejitter_timestamps=False)[0]:
        stamps, samples = found["time_stamps"], found["time_series"]
        if found["info"]["channel_format"] == ["string"]:
            yield stream(stamps, texts=(text for sample in samples for text in sample))
        else:
            yield stream(stamps, samples)


def edf_streams(path):
    with pyedflib.EdfReader(path) as reader:
        by_rate = {}
        for index, rate in enumerate(reader.getSampleFrequencies()):
            by_rate.setdefault(rate, []).append(reader.readSignal(index))
        for rate, signals in by_rate.items():
            yield stream(np.arange(len(signals[0])) / rate, np.transpose(signals))
        onsets, _, texts = reader.readAnnotations()
        if len(onsets):
            order = np.argsort(onsets, kind="stable")
            yield stream(onsets[order], texts=texts[order])


if __name__ == "__main__":
    read = {"xdf": xdf_streams, "edf": edf_streams}[sys.argv[1]]
    print(json.dumps(list(read(sys.argv[2]))))
