"""make bench: prints each figure beside its goal, and fails if one is missed. Arguments name the only groups to measure."""

import os
import select
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
from harness import BUILD, DILA, Case, Sim, Terminal  # noqa: E402

BARE = str(BUILD / "tests" / "bench" / "bare")
missed: list[str] = []


def figure(what: str, value: float, unit: str, goal: float | None = None) -> None:
    met = goal is None or value <= goal
    print(f"{what:<76}{value:>10.4g} {unit:<6}{'' if goal is None else f'goal {goal:g}'}{'' if met else '  MISSED'}", flush=True)
    if not met:
        missed.append(what)


def seconds(case: Case, command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, env=case.env, cwd=case.home, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


def side_by_side(case: Case, sim: Sim, count: int, rounds: int) -> tuple[float, float]:
    """The median times of dila and the bare client, which take turns."""
    commands = ([DILA, "get", *["power"] * count], [BARE, sim.target.split(":")[-1], str(count)])
    ours, bare = zip(*([seconds(case, command) for command in commands] for _ in range(rounds)))
    return statistics.median(ours), statistics.median(bare)


def resident(pid: int) -> float:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6


def cpu_seconds(pid: int) -> float:
    return int(Path(f"/proc/{pid}/schedstat").read_text().split()[0]) / 1e9


def throughput(case: Case) -> None:
    for name, link in (("pseudo-terminal", "--pty"), ("LAN", "--listen=127.0.0.1:0")):
        sim = case.sim(link, "--latency", "20")
        ours, bare = side_by_side(case, sim, 200, 3)
        figure(f"200 enquiries, {name}, against the bare client", ours / bare, "x", 1.03)
    ours, bare = side_by_side(case, case.sim("--latency", "90"), 50, 3)
    figure("50 enquiries at 90 ms, LAN, against the bare client", ours / bare, "x", 1.03)
    sim = case.sim("--latency", "20")
    ours, bare = side_by_side(case, sim, 1, 31)
    figure("get power, more than the bare client", (ours - bare) * 1000, "ms", 5)
    before = len(sim.frames())
    seconds(case, [DILA, "get", "power"])
    figure("get power, frames", len(sim.frames()) - before, "", 1)


def snapshots(case: Case) -> None:
    sim = case.sim("--model", "RS520", "--latency", "20")
    took = seconds(case, [DILA, "snapshot", "s"])
    trips = len(sim.frames())
    figure(f"snapshot of an RS520, against {trips} bare round trips", took / seconds(case, [BARE, sim.target.split(":")[1], str(trips)]), "x", 1.05)
    case.sim("--model", "X30", "--latency", "20")
    figure("snapshot of an X30", seconds(case, [DILA, "snapshot", "s"]), "s", 30)


def simulated(case: Case) -> None:
    lines = subprocess.run([str(BUILD / "tests" / "bench" / "simulated")], env=case.env, stdout=subprocess.PIPE, text=True, check=True)
    for what, value, unit, goal in (line.split("\t") for line in lines.stdout.splitlines()):
        figure(what, float(value), unit, None if goal == "nan" else float(goal))


def median_delay(terminal: Terminal, keys: list[bytes], arrived: Callable[[], None]) -> float:
    delays = []
    for key in keys:
        terminal.read(0.06)
        start = time.perf_counter()
        terminal.type(key)
        arrived()
        delays.append(time.perf_counter() - start)
    return statistics.median(delays) * 1000


def key_to_wire(case: Case) -> None:
    """The projector's end is here, so that one clock times both the key and the frame."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        terminal = Terminal(case, [DILA, "-p", f"bridge://127.0.0.1:{server.getsockname()[1]}", "--model", "RS45"])
        peer = server.accept()[0]

    def answer() -> bytes:
        frame = peer.recv(64)
        peer.sendall(b"\x06" + frame[1:5] + b"\n" + (b"\x40" + frame[1:5] + b"1\n" if frame[0] == 0x3F else b""))
        return frame

    def next_key() -> None:
        while b"RC" not in answer():
            pass

    while select.select([peer], [], [], 0.3)[0]:
        answer()
    figure("key to frame on the wire, median of 100", median_delay(terminal, [b"m"] * 100, next_key), "ms", 1)
    terminal.type(b"q")
    peer.close()


def key_to_repaint(case: Case) -> None:
    case.sim("--fault", "silent")
    terminal = Terminal(case, [DILA, "--model", "RS520"])
    terminal.see(b"Power")

    def repainted() -> None:
        # ncurses writes a frame in pieces; the tabs come first and the hints last.
        output = b""
        while b"quit" not in output and select.select([terminal.master], [], [], 0.05)[0]:
            output += os.read(terminal.master, 65536)

    figure("key to repaint, projector silent, median of 100", median_delay(terminal, [b"2", b"1"] * 50, repainted), "ms", 5)
    terminal.type(b"q")


def start_up(case: Case) -> None:
    """Seen through tmux, whose own delays are counted too."""
    case.sim("--latency", "20", "--quiet")
    screen = case.screen("true", ready="ready>")
    start = time.perf_counter()
    screen.line("dila")
    screen.see("● On │ HDMI 1 │ Signal OK │ DLA-X30/RS45")
    figure("start to a full status bar", time.perf_counter() - start, "s", 0.5)


def at_rest(case: Case) -> None:
    case.sim("--latency", "20", "--quiet")
    terminal = Terminal(case, [DILA])
    terminal.see(b"412")
    terminal.read(2)
    terminal.type(b"m")
    figure("terminal output for one handset key", len(terminal.read(2)), "bytes", 299)
    pid, idle = terminal.process.pid, 30
    before = cpu_seconds(pid)
    figure(f"terminal output in {idle} s at rest", len(terminal.read(idle)), "bytes", 0)
    figure("CPU at rest", (cpu_seconds(pid) - before) / idle * 100, "%", 0.1)
    figure("resident memory at rest", resident(pid), "MB", 7)
    terminal.type(b"q")


def motor_release(case: Case) -> None:
    sim = case.sim("--model", "RS520", "--latency", "20")
    terminal = Terminal(case, [DILA])
    terminal.see(b"412")
    terminal.type(b"2")
    delays = []
    for _ in range(5):
        for _ in range(20):
            terminal.read(0.03)
            terminal.type(b"\x1b[A")
        start = time.perf_counter()
        while sim.operations()[-1] != "21 89 01 49 4E 53 55 30 0A" and time.perf_counter() - start < 5:
            terminal.read(0.002)
        delays.append(time.perf_counter() - start)
        terminal.read(0.4)
    figure("last key repeat to motor stop, worst of 5", max(delays) * 1000, "ms", 250)
    terminal.type(b"q")


def growth(case: Case) -> None:
    case.sim("--model", "RS520", "--quiet")
    terminal = Terminal(case, [DILA])
    terminal.see(b"412")
    sizes = []
    for pairs in (5000, 45000):
        case.put("s", f"repeat {pairs}; set contrast 1; set contrast 2; end; get mac-address")
        terminal.output = b""
        terminal.type(b":run s\r")
        while b"020000000001" not in terminal.output:
            terminal.read(0.1)
        sizes.append(resident(terminal.process.pid))
    figure("resident memory after 100,000 commands in the full screen", sizes[1], "MB", 7)
    figure("its growth from 10,000 commands", sizes[1] - sizes[0], "MB", 0.1)
    terminal.type(b"q")
    terminal.wait()
    for lines in (10000, 100000):
        case.put("s", "expect power on\n" * lines)
        figure(f"script of {lines:,} lines, no latency", seconds(case, ["time", "-f", "%M", "-o", "peak", DILA, "run", "s"]), "s")
        figure("its peak memory", int((case.home / "peak").read_text()) * 1024 / 1e6, "MB")


def serving(case: Case, latency: int, *sim_words: str, words: tuple[str, ...] = ()) -> tuple[Sim, subprocess.Popen, int]:
    sim = case.sim("--latency", str(latency), "--quiet", *sim_words)
    server = case.start([DILA, *words, "serve", "0"], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    assert server.stderr
    port = int(server.stderr.readline().rsplit(":", 1)[1])
    server.stderr.readline()
    return sim, server, port


def crowd(port: int, clients: int, exchanges: int) -> tuple[list[int], float]:
    """Each client asks again as soon as it is answered. Gives their counts, and the seconds."""
    counts = {socket.create_connection(("127.0.0.1", port)): 0 for _ in range(clients)}
    for peer in counts:
        peer.recv(5)
        peer.sendall(b"PJREQ")
        peer.recv(5)
    start = time.perf_counter()
    for peer in counts:
        peer.sendall(b"?\x89\x01PW\n")
    while exchanges > 0:
        for peer in select.select(list(counts), [], [])[0]:
            peer.recv(13, socket.MSG_WAITALL)
            peer.sendall(b"?\x89\x01PW\n")
            counts[peer] += 1
            exchanges -= 1
    took = time.perf_counter() - start
    for peer in counts:
        peer.close()
    return list(counts.values()), took


def sharing(case: Case) -> None:
    direct = case.sim("--latency", "20", "--quiet").target.split(":")[1]
    _, _, port = serving(case, 20)
    through, bare = (statistics.median(seconds(case, [BARE, str(to), "200"]) for _ in range(3)) for to in (port, direct))
    figure("200 enquiries through serve, against a direct client", through / bare, "x", 1.02)
    counts, took = crowd(port, 32, 1000)
    figure("32 clients: time that the projector is idle", 100 * (1 - sum(counts) * 0.02 / took), "%", 5)
    figure("32 clients: furthest from an equal share", 100 * max(abs(count / statistics.mean(counts) - 1) for count in counts), "%", 10)
    _, server, port = serving(case, 0)
    for _ in range(3):  # until the clients that come and go reuse their memory
        crowd(port, 8, 10000)
    before = resident(server.pid)
    crowd(port, 8, 1000000)
    figure("growth of serve over a million exchanges", resident(server.pid) - before, "MB", 0.1)


def greeted(port: int) -> socket.socket:
    peer = socket.create_connection(("127.0.0.1", port), timeout=30)
    peer.recv(5)
    peer.sendall(b"PJREQ")
    peer.recv(5)
    return peer


def held_up(case: Case) -> None:
    """Of 8 clients, one keeps selecting an input that the projector ignores."""
    _, _, port = serving(case, 20, "--model", "RS520", "--power", "standby", "--warm-up", "600")
    nagging, *others = (greeted(port) for _ in range(8))
    nagging.sendall(b"!\x89\x01PW1\n")
    nagging.recv(6)
    waits, states = [], set()
    for _ in range(50):
        nagging.sendall(b"!\x89\x01IP7\n")
        start = time.perf_counter()
        for peer in others:
            peer.sendall(b"?\x89\x01PW\n")
        for peer in others:
            states.add(peer.recv(13, socket.MSG_WAITALL)[-2:-1])
            waits.append(time.perf_counter() - start)
    assert states == {b"3"}, "it must be warming throughout"
    figure("8 clients of a warming projector: the slowest answer", max(waits), "s", 2)
    trace = case.home / "wire"
    _, _, port = serving(case, 20, "--model", "RS520", "--fault", "slow-lens=2", words=(f"--trace={trace}",))
    mover, nagging, *others = (greeted(port) for _ in range(8))
    delays = []
    for frame in (b"!\x89\x01INML1\n", b"!\x89\x01IP9\n", b"?\x89\x01PMDR\n") * 3:
        mover.sendall(b"!\x89\x01INSU1\n")
        mover.recv(6)
        nagging.sendall(frame)
        time.sleep(0.1)
        for peer in others:
            peer.sendall(b"?\x89\x01PW\n")
        seen, start = trace.stat().st_size, time.perf_counter()
        mover.sendall(b"!\x89\x01INSU0\n")
        while b"49 4E 53 55 30" not in trace.read_bytes()[seen:] and time.perf_counter() - start < 30:
            time.sleep(0.002)
        delays.append(time.perf_counter() - start)
        mover.recv(6)
    figure("8 clients: a motor's stop to the wire, worst of 9", max(delays) * 1000, "ms", 250)


def main() -> int:
    measures = (throughput, snapshots, simulated, key_to_wire, key_to_repaint, start_up, at_rest, motor_release, growth, sharing, held_up)
    for measure in (measure for measure in measures if measure.__name__ in sys.argv[1:] or len(sys.argv) == 1):
        case = Case()
        case.setUp()
        try:
            measure(case)
        finally:
            case.doCleanups()
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
