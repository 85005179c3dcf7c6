"""Runs the built programs: the simulator, dila at a shell, and dila in tmux or on a bare terminal."""

import contextlib
import fcntl
import os
import re
import select
import shlex
import shutil
import signal
import socket
import struct
import subprocess
import sys
import tempfile
import termios
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any

TOP = Path(__file__).resolve().parents[2]
SAMPLES = TOP / "tests" / "samples"
BUILD = Path(os.environ.get("DILA_BUILD", ".")).resolve()
DILA = str(BUILD / "dila")
NULL = "21 89 01 00 00 0A"
PATIENCE = 20.0


def until(condition: Callable[[], Any], complaint: Callable[[], str] = str) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError("gave up waiting\n" + complaint())
        time.sleep(0.02)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def end(process: subprocess.Popen) -> None:
    process.terminate()
    try:
        process.wait(PATIENCE)
    finally:
        process.kill()
        for stream in (process.stdin, process.stdout, process.stderr):
            if stream:
                stream.close()


class Sim:
    def __init__(self, case: "Case", arguments: tuple[str, ...], env: dict[str, str]) -> None:
        self.path = Path(tempfile.mktemp(dir=case.home))
        if not any(word.startswith(("--pty", "--listen")) for word in arguments):
            arguments += ("--listen", "127.0.0.1:0")
        with self.path.open("w") as log:
            self.process = case.start([str(BUILD / "dila-sim"), *arguments], stdout=log, env=env)
        until(lambda: "\n" in self.log())
        self.target = self.log().splitlines()[0].split()[-1]

    def log(self) -> str:
        return self.path.read_text()

    def frames(self) -> list[str]:
        return re.findall(r"> ([0-9A-F ]+?) +#", self.log())

    def operations(self) -> list[str]:
        return [frame for frame in self.frames() if frame.startswith("21") and frame != NULL]

    def expect(self, *operations: str) -> None:
        """Waits until exactly these have come."""
        until(lambda: self.operations() == list(operations), lambda: "\n".join(self.operations()))

    def wait_for(self, text: str) -> None:
        until(lambda: text in self.log(), self.log)


class Screen:
    """A shell in tmux, with a command typed into it."""

    def __init__(self, case: "Case", command: str, size: tuple[int, int]) -> None:
        self.case = case
        self.socket = tempfile.mktemp(dir=case.home)
        self.tmux("-f", "/dev/null", "new", "-d", "-x", str(size[0]), "-y", str(size[1]), "exec env PS1='ready> ' bash --norc")
        case.addCleanup(self.close)
        self.see("ready>")
        self.line("clear; " + command)

    def close(self) -> None:
        """Ends what runs in the pane first: the SIGCONT of a hang-up can wedge LeakSanitizer."""
        session = self.tmux("display", "-p", "#{pane_pid}").strip()

        def living() -> list[int]:
            rows = map(str.split, self.case.run_program(["ps", "-o", "pid=,stat=", "-s", session]).stdout.splitlines())
            return [int(pid) for pid, state in rows if not state.startswith("Z")]

        try:
            for pid in set(living()) - {int(session)}:
                with contextlib.suppress(ProcessLookupError):
                    os.kill(pid, signal.SIGHUP)
            until(lambda: len(living()) <= 1)
        finally:
            self.tmux("kill-server")
        until(lambda: not living())

    def tmux(self, *arguments: str) -> str:
        return self.case.run_program(["tmux", "-u", "-S", self.socket, *arguments]).stdout

    def keys(self, *keys: str) -> None:
        for key in keys:
            self.tmux("send-keys", "--", key)
            time.sleep(0.06)

    def line(self, text: str) -> None:
        self.tmux("send-keys", "-l", "--", text)
        self.tmux("send-keys", "Enter")

    def text(self) -> str:
        return self.tmux("capture-pane", "-p")

    def see(self, pattern: str) -> None:
        until(lambda: re.search(pattern, self.text()), lambda: f"for /{pattern}/ in\n{self.text()}")


class Terminal:
    """A program on a pseudo-terminal of our own, for what depends on bytes and their timing."""

    def __init__(self, case: "Case", command: list[str], env: dict[str, str] | None = None) -> None:
        self.master, self.slave = os.openpty()
        self.resize(24, 80)
        self.before = termios.tcgetattr(self.slave)
        self.output = b""
        self.process = case.start(["setsid", "--ctty", *command], stdin=self.slave, stdout=self.slave, stderr=self.slave, env=env)
        case.addCleanup(self.hang_up)

    def resize(self, rows: int, columns: int) -> None:
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))

    def read(self, seconds: float = 0) -> bytes:
        deadline, got = time.monotonic() + seconds, b""
        while select.select([self.master], [], [], max(deadline - time.monotonic(), 0))[0]:
            got += os.read(self.master, 65536)
        self.output = (self.output + got)[-1000000:]
        return got

    def type(self, data: bytes) -> None:
        os.write(self.master, data)

    def see(self, data: bytes) -> None:
        until(lambda: self.read() is None or data in self.output, lambda: repr(self.output[-3000:]))

    def wait(self) -> int:
        until(lambda: self.read() is None or self.process.poll() is not None)
        self.read()
        return self.process.returncode

    def hang_up(self) -> None:
        if self.master >= 0:
            os.close(self.master)
            os.close(self.slave)
        self.master = -1


class Case(unittest.TestCase):
    maxDiff = None

    def setUp(self) -> None:
        self.home = Path(tempfile.mkdtemp(prefix="dila-"))
        self.addCleanup(shutil.rmtree, self.home)
        self.env = {
            "PATH": f"{BUILD}:{os.environ['PATH']}:/usr/sbin",
            "HOME": str(self.home),
            "DILA_TMPDIR": str(self.home),
            "LANG": "C.UTF-8",
            "TERM": "xterm-256color",
            "SHELL": "/bin/sh",
            "DILA_DISCOVER": "127.0.0.1:9",  # no test searches the network
            "ASAN_OPTIONS": f"log_path={self.home}/sanitizer:verify_asan_link_order=0",
            "UBSAN_OPTIONS": f"log_path={self.home}/sanitizer:print_stacktrace=1",
        }
        self.addCleanup(lambda: self.assertEqual([p.read_text() for p in self.home.glob("sanitizer*")], []))

    def start(self, command: list[str], env: dict[str, str] | None = None, **options: Any) -> subprocess.Popen:
        process = subprocess.Popen(command, env=self.env | (env or {}), cwd=self.home, **options)
        self.addCleanup(end, process)
        return process

    def run_program(self, command: list[str], env: dict[str, str] | None = None, text: str = "") -> subprocess.CompletedProcess:
        return subprocess.run(command, env=self.env | (env or {}), cwd=self.home, input=text, capture_output=True,
                              encoding="utf-8", timeout=120, check=False)

    def dila(self, line: str, status: int = 0, **options: Any) -> subprocess.CompletedProcess:
        result = self.run_program([DILA, *shlex.split(line)], **options)
        self.assertEqual(result.returncode, status, f"dila {line}\n{result.stdout}{result.stderr}")
        return result

    def sim(self, *arguments: str, **env: str) -> Sim:
        """Also makes it the default projector."""
        sim = Sim(self, arguments, env)
        self.env["DILA_PROJECTOR"] = sim.target
        return sim

    def screen(self, command: str = "dila", size: tuple[int, int] = (80, 24), ready: str = "Signal OK") -> Screen:
        screen = Screen(self, command, size)
        screen.see(ready)
        return screen

    def put(self, name: str, text: str, mode: int = 0o600) -> Path:
        path = self.home / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        path.chmod(mode)
        return path


def outside(test: Callable[..., None]) -> Callable[..., None]:
    """Marks a test that needs an outside program. Those run with DILA_OUTSIDE set, and only those."""
    setattr(test, "outside", True)
    return test


class Loader(unittest.TestLoader):
    def getTestCaseNames(self, testCaseClass: type[unittest.TestCase]) -> list[str]:
        return [name for name in super().getTestCaseNames(testCaseClass)
                if hasattr(getattr(testCaseClass, name), "outside") == ("DILA_OUTSIDE" in os.environ)]


def main() -> None:
    result = unittest.main(exit=False, verbosity=2, testLoader=Loader()).result
    failed = len(result.failures) + len(result.errors)
    print(f"{result.testsRun - failed - len(result.skipped)} passed, {failed} failed, {len(result.skipped)} skipped")
    sys.exit(1 if failed or not result.testsRun else 0)
