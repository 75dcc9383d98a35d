"""Real people's recordings, where a copy of them lies beside the checkout."""

from harness import events_of, typed


def test_bci2000_spells_with_no_configuration(real_data, tmp_path):
    folder = real_data / "formats/bci2000"
    events_of("fit", folder / "eeg3_1.dat", "--out", tmp_path / "model")
    assert (
        typed(events_of("decode", folder / "eeg3_2.dat", "--model", tmp_path / "model")) == "6MK?"
    )


def test_play_into_run_types_the_word(real_data, start, serve, tmp_path):
    folder = real_data / "speller/guger/s08"
    events_of("fit", folder / "calibration.xdf", "--out", tmp_path / "model")
    service = serve(model=tmp_path / "model")
    assert start("play", folder / "test.xdf", "--speed", 12, "--wait", 60).wait() == 0
    service.expect("stream", "was lost")
    assert typed(service.events) == (folder / "answers.txt").read_text().strip()
