"""LSL between hosts. Each is a network namespace made here, with no route to anything else."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from harness import BINARY, wait_until

# Addresses that are reserved for documentation. Each amplifier has a cable of its own to `speller`.
NETWORKS = {"first": "192.0.2", "second": "198.51.100"}
AMPLIFIER = """
import sys, pylsl
outlet = pylsl.StreamOutlet(pylsl.StreamInfo(sys.argv[1], "EEG", 8, 256, "float32", sys.argv[1]))
sys.stdin.read()
"""
RECORDER = "import pylsl; print(*(stream.name() for stream in pylsl.resolve_streams(1.0)))"


class Host:
    def __init__(self, home):
        self.options = {"cwd": home, "text": True, "env": os.environ | {"HOME": str(home)}}
        del self.options["env"]["LSLAPICFG"]
        holder = ["unshare", "--net", "sh", "-c", "echo && exec cat"]
        self.processes = [subprocess.Popen(holder, stdin=subprocess.PIPE, stdout=subprocess.PIPE)]
        assert self.processes[0].stdout.readline(), "there is no namespace"
        self.pid = self.processes[0].pid
        self.inside = ["nsenter", f"--net=/proc/{self.pid}/ns/net"]
        self.ip("link set lo up")

    def run(self, *words):
        return subprocess.check_output([*self.inside, *map(str, words)], **self.options)

    def start(self, *words):
        command = [*self.inside, *map(str, words)]
        self.processes.append(subprocess.Popen(command, stdin=subprocess.PIPE, **self.options))

    def ip(self, words):
        self.run("ip", *words.split())

    def streams(self, *settings):
        words = [word for setting in settings for word in ("--set", setting)]
        lines = self.run(BINARY, "streams", "--json", "--wait", 0.5, *words).splitlines()
        return {json.loads(line)["name"] for line in lines}


@pytest.fixture
def hosts(tmp_path):
    trial = ["unshare", "--net", "ip", "link", "add", "type", "veth"]
    if not shutil.which("ip") or subprocess.run(trial, check=False).returncode:
        pytest.skip("network namespaces cannot be made here")
    made = {name: Host(tmp_path) for name in ("speller", *NETWORKS)}
    for name, network in NETWORKS.items():
        made["speller"].ip(f"link add {name} type veth peer name cable netns {made[name].pid}")
        for host, adapter, number in ((made["speller"], name, 1), (made[name], "cable", 2)):
            host.ip(f"address add {network}.{number}/24 dev {adapter}")
            host.ip(f"link set {adapter} up")
        made[name].ip("route add default dev cable")
    made["speller"].ip("route add default dev first")
    yield made
    for host in made.values():
        for process in host.processes:
            process.kill()
            process.wait()


def test_streams_are_found_as_far_as_the_settings_reach(hosts, tmp_path):
    speller = hosts["speller"]
    for name in NETWORKS:
        hosts[name].start(sys.executable, "-c", AMPLIFIER, name)
    wait_until(lambda: speller.streams("lsl.scope=lan") == {"first", "second"})
    assert not speller.streams()
    wait_until(lambda: speller.streams(f"lsl.peers={NETWORKS['second']}.2") == {"second"})

    laboratory = f"[multicast]\nResolveScope = link\nInterfaces = {{{NETWORKS['second']}.1}}\n"
    (tmp_path / "lsl_api.cfg").write_text("[ports]\nIPv6 = disable\n" + laboratory)
    wait_until(lambda: speller.streams() == {"second"})
    assert not speller.streams("lsl.scope=machine")


def test_a_recorder_on_a_second_adapter_sees_every_outlet(hosts):
    hosts["speller"].start(BINARY, "run", "--set", "lsl.scope=lan", "--set", "web.port=0")
    ours = {"bayespell-events", "bayespell-markers"}
    wait_until(lambda: set(hosts["second"].run(sys.executable, "-c", RECORDER).split()) == ours)
