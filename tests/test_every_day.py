"""`start`, boards and pictures, through the command."""

import shutil

from harness import ROOT, attempt, events_of, only, simulate_recording

STORED = ROOT / "tests/fixtures/version-1-boards"
LIVE = "--set", "stimuli.source=external", "--set", "web.port=0"


def test_start_goes_on_from_a_directory_of_the_first_release(start, peer, person, tmp_path):
    folder = tmp_path / "kept"
    folder.mkdir()
    shutil.copy(person.model, folder / "2026-01-01T10-00-00-calibrated.model")
    (folder / "typed-text.json").write_text('{"version":1,"text":"OH "}')
    older = "--set", "layout=6x6", "--set", "stimuli.paradigm=row-column"
    service = start("start", *LIVE, *older, "--set", f"recording.directory={folder}")
    service.expect("restored", "OH ")
    peer(simulate_recording(tmp_path / "hi.xdf", "HI", "--response", 16)).send()
    service.expect("selection", "OH hi")
    assert service.stop() == 0


def test_start_keeps_its_files_in_the_users_data_directory(start, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    service = start("start", "--person", "Zoë", *LIVE)
    service.expect("stream")
    assert service.stop() == 0
    assert list(tmp_path.glob("bayespell/people/Zoë/*.xdf"))


def test_bad_names_and_pictures_are_refused_with_their_remedy(tmp_path):
    (tmp_path / "face.svg").write_text("<svg/>")
    for words, message in [
        (("--person", "../outside"), "cannot be a name"),
        (("--set", "stimuli.picture=face.svg"), "is no PNG, JPEG or WebP file"),
        (("--set", "stimuli.picture=none.png"), "check the path"),
    ]:
        result = attempt("start", *LIVE, "--set", "recording.directory=in", *words, cwd=tmp_path)
        assert result.returncode == 2 and message in result.stderr, result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["face.svg"]


def test_an_unknown_key_draws_a_warning(person):
    layout = 'layout=["ABCDEF","GHIJKL","MNOPQR","STUVWX","YZ1234",["5","6","7","8","<speek>","_"]]'
    result = attempt("decode", person.typing, "--model", person.model, "--set", layout)
    assert result.returncode == 0 and "<speek> is none that bayespell knows" in result.stderr


def test_a_stored_run_with_boards_replays():
    events = events_of("decode", STORED / "typing.xdf", "--model", STORED / "calibrated.model")
    assert [event["layout"][0] for event in only("board", events)] == [["1", "2"]]
    assert only("selection", events)[-1]["text"] == "Thank you. 1"
