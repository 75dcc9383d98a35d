"""Other people's LSL programs and configurations, as they are."""

import json
import os
import signal
from types import SimpleNamespace

import pylsl
from harness import attempt, events_of, only, typed, wait_until

# Every configuration here keeps LSL on loopback.
THIS_MACHINE = "[ports]\nIPv6 = disable\n[multicast]\nResolveScope = machine\n"


def without_own_file(home):
    return {key: value for key, value in os.environ.items() if key != "LSLAPICFG"} | {"HOME": home}


def names(*words, **options):
    return {stream["name"] for stream in events_of("streams", "--wait", 0.3, *words, **options)}


def test_codes_in_a_second_channel_beside_a_silent_stream(serve, peer, person, tmp_path):
    rig = peer(markers=("Markers", "int32"))
    service = serve("--set", "markers.codes=rows-first", "--set", "markers.trial_code=100")
    service.expect("stream", "stimuli")
    silent = rig.marker_outlet
    info = pylsl.StreamInfo("program", "Markers", 2, 0, "int32", "program")
    info.desc().append_child_value("vendor:serial", "A\x01")
    outlet, sent = pylsl.StreamOutlet(info), []

    def push_sample(sample, stamp):
        sent.append(sample)
        outlet.push_sample([len(sent), *sample], stamp)

    def translate(text):
        marker = json.loads(text)
        if symbols := marker.get("symbols"):
            return [1 + symbols[0] // 6 if symbols[1] == symbols[0] + 1 else 7 + symbols[0]]
        return [100] if marker["event"] == "trial" else []

    rig.marker_outlet = SimpleNamespace(
        have_consumers=outlet.have_consumers, push_sample=push_sample
    )
    rig.send(translate, speed=30)
    service.expect("selection", '"5"')
    assert service.stop() == 0 and typed(service.events) == "HI_5" and silent

    (recording,) = (tmp_path / "recordings").glob("*typing.xdf")
    replayed = events_of("decode", recording, "--model", person.model)
    assert only("selection", replayed) == only("selection", service.events)


def test_cued_trials_type_nothing_live_or_replayed(serve, peer, person, tmp_path):
    service = serve()
    peer(person.calibration).send(speed=30)
    service.expect("withheld", '"trial": 4')
    service.stop()
    assert "".join(event["symbol"] for event in only("copied", service.events)) == "BRAIN"
    assert not only("selection", service.events)

    (recording,) = (tmp_path / "recordings").glob("*typing.xdf")
    replayed = events_of("decode", recording, "--model", person.model)
    assert only("copied", replayed) == only("copied", service.events) and not typed(replayed)
    assert typed(events_of("decode", person.calibration, "--model", person.model)) == "BRAIN"


def test_a_laboratorys_session_and_a_client_without_peers(start, tmp_path):
    (tmp_path / "lsl_api").mkdir()
    (tmp_path / "lsl_api/lsl_api.cfg").write_text("[lab]\nSessionID = room-2\n")
    (tmp_path / "client.cfg").write_text(THIS_MACHINE + "[lab]\nSessionID = room-2\n")
    start("run", "--set", "web.port=0", env=without_own_file(tmp_path))
    ours = {"bayespell-events", "bayespell-markers"}
    wait_until(lambda: names(env={"LSLAPICFG": tmp_path / "client.cfg"}) == ours)
    assert not names() & ours


def test_a_configuration_that_liblsl_would_drop_is_refused(tmp_path):
    (tmp_path / "own.cfg").write_text(THIS_MACHINE.replace("machine", "machine ; stay here"))
    done = attempt("streams", env={"LSLAPICFG": tmp_path / "own.cfg"})
    assert done.returncode == 1 and "line 4 gives ResolveScope" in done.stderr


def test_a_hang_up_ends_the_service_unless_it_is_ignored(start):
    def as_nohup():
        signal.signal(signal.SIGHUP, signal.SIG_IGN)

    def as_usual():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)

    kept, ended = (
        start("run", "--set", "web.port=0", preexec_fn=prepare) for prepare in (as_nohup, as_usual)
    )
    for service in kept, ended:
        service.expect("stream", "waiting")
    kept.process.send_signal(signal.SIGHUP)
    assert ended.stop(signal.SIGHUP) == 0
    outlet = pylsl.StreamOutlet(pylsl.StreamInfo("late", "EEG", 8, 256, "float32", "late"))
    kept.expect("stream", "late")
    assert kept.stop() == 0 and outlet
