"""The terminal itself: its kinds and sizes, giving it back, held keys, pastes, and SSH."""

import getpass
import os
import re
import signal
import termios
from pathlib import Path

from harness import DILA, Case, Terminal, free_port, main, outside, until

UP, START, STOP, STEP = b"\x1b[A", "21 89 01 49 4E 53 55 31 0A", "21 89 01 49 4E 53 55 30 0A", "21 89 01 49 4E 31 55 0A"


def hold_until(terminal, condition):
    """Repeats a key as a keyboard does."""
    until(lambda: terminal.type(UP) or terminal.read(0.01) is None or condition())


class Terminals(Case):
    def remote(self, *command, **env):
        terminal = Terminal(self, list(command or [DILA]), env)
        terminal.see(b"Signal OK" if command else b"412")
        return terminal

    def test_each_kind_in_each_locale(self):
        self.sim("--model", "RS520")
        for kind in ("linux", "vt100", "xterm-256color"):
            for lang, size in (("C", (80, 24)), ("C.UTF-8", (200, 60))):
                screen = self.screen(f"TERM={kind} LANG={lang} dila", size)
                screen.keys("4")
                screen.see("Tables, as read")
                self.assertEqual(screen.text().isascii(), lang == "C")
                self.assertEqual(len(screen.text().splitlines()[1]), size[0])
                screen.keys("q")
                screen.see("ready>")

    @outside
    def test_gnu_screen(self):
        sim = self.sim()
        screen = self.screen(f"SCREENDIR={self.home}/screens screen -q -U dila")
        screen.keys("Up", "q")
        sim.expect("21 89 01 52 43 37 33 30 31 0A")

    def test_unusable_terminal_is_an_error(self):
        for kind in ("dumb", "no-such"):
            terminal = Terminal(self, [DILA, "--demo"], {"TERM": kind, "LSAN_OPTIONS": "detect_leaks=0"})  # ncurses keeps a block
            self.assertEqual(terminal.wait(), 2)
            self.assertIn(b"cannot show a full screen", terminal.output)

    def test_resizing_and_too_small(self):
        sim, screen = self.sim(), self.screen()
        screen.tmux("resize-window", "-x", "60", "-y", "20")
        screen.see("too small: it is 60x20")
        screen.keys("m")
        screen.tmux("resize-window", "-x", "120", "-y", "40")
        screen.see("╰─{90}╯\n.*\n.*\n ● On")
        self.assertEqual(sim.operations(), [])

    def test_terminal_is_given_back(self):
        self.sim()
        for way in (b"q", b"\x03", signal.SIGTERM, signal.SIGHUP, signal.SIGINT):
            terminal = self.remote()
            terminal.type(way) if isinstance(way, bytes) else terminal.process.send_signal(way)
            terminal.wait()
            self.assertEqual(termios.tcgetattr(terminal.slave), terminal.before)
            tail = terminal.output[terminal.output.rindex(b"\x1b[?2004l"):]
            for undone in (b"\x1b[?1000l", b"\x1b[?1049l", b"\x1b[?25h"):
                self.assertIn(undone, tail)

    def test_ctrl_z_and_back(self):
        sim, screen = self.sim(), self.screen()
        screen.keys("C-z")
        screen.see("Stopped")
        screen.line("dila get power; fg")
        screen.see("Signal OK")
        screen.keys("m")
        sim.expect("21 89 01 52 43 37 33 32 45 0A")

    def test_no_color_themes_and_blanking(self):
        sim = self.sim()
        terminal = self.remote(NO_COLOR="1")
        self.assertNotRegex(terminal.output, rb"\x1b\[[0-9;]*3[0-8][;m]")
        terminal.type(b"q")
        terminal.wait()
        screen = self.screen("TERM=tmux-256color dila --theme dark-room")
        colors = set(re.findall(r"38;5;(\d+)", screen.tmux("capture-pane", "-ep")))
        self.assertTrue(colors and colors <= {"52", "88", "124", "160"}, colors)
        screen.keys("b")
        screen.see(r"\A\s*\Z")
        screen.keys("m")
        screen.see("Signal OK")
        self.assertEqual(sim.operations(), [])

    def test_paste_is_not_keys_and_a_split_arrow_is_an_arrow(self):
        sim, terminal = self.sim(), self.remote()
        for data in (b"\x1b[200~Oy\rm\x1b[201~", b"Oh yes, my Cinema\r", b"\x1b", b"[", b"A"):
            terminal.type(data)
            terminal.read(0.15)
        sim.expect("21 89 01 52 43 37 33 30 31 0A")

    def test_tap_steps_and_hold_runs_the_motor_until_release(self):
        sim, terminal = self.sim("--model", "RS520"), self.remote()
        terminal.type(b"2" + UP)
        sim.expect(STEP)
        hold_until(terminal, lambda: START in sim.operations())
        until(lambda: sim.operations()[-1] == STOP)

    def test_held_key_builds_no_backlog_on_an_older_model(self):
        sim, terminal = self.sim("--latency", "100"), self.remote()
        terminal.type(b"2")
        hold_until(terminal, lambda: len(sim.operations()) >= 8)
        released = len(sim.operations())
        terminal.read(1)
        self.assertLessEqual(len(sim.operations()) - released, 2)

    def test_motor_stops_when_the_terminal_hangs_up(self):
        sim, terminal = self.sim("--model", "RS520"), self.remote()
        terminal.type(b"2")
        hold_until(terminal, lambda: sim.operations()[-1:] == [START])
        terminal.hang_up()
        terminal.process.wait(20)
        self.assertEqual(sim.operations()[-1], STOP)

    @outside
    def test_dropped_ssh_leaves_no_process_no_held_port_and_no_motor(self):
        sim, port = self.sim("--model", "RS520", "--pty"), free_port()
        if os.geteuid() != 0 and Path(sim.target).group() != "tty":
            self.skipTest("sshd needs root here, where new terminals do not belong to the group tty")
        for name in ("host", "user"):
            self.run_program(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", name])
        if os.geteuid() == 0:
            os.makedirs("/run/sshd", exist_ok=True)
        config = self.put("sshd", f"ListenAddress 127.0.0.1:{port}\nHostKey {self.home}/host\nAuthorizedKeysFile {self.home}/user.pub\n"
                                  "StrictModes no\nPidFile none\nPasswordAuthentication no\nKbdInteractiveAuthentication no\n"
                                  f"UsePAM {'yes' if os.geteuid() == 0 else 'no'}\n")  # PAM needs root, and root may be locked without it
        self.start(["/usr/sbin/sshd", "-D", "-f", str(config), "-E", f"{self.home}/sshd.log"])
        until(lambda: "listening" in self.run_program(["cat", "sshd.log"]).stdout)
        terminal = self.remote("ssh", "-tt", "-F", "none", "-i", "user", "-p", str(port), "-o", "StrictHostKeyChecking=no", "-o",
                               "UserKnownHostsFile=known", f"{getpass.getuser()}@127.0.0.1",
                               f"echo $$ >{self.home}/pid; HOME={self.home} exec {DILA} -p {sim.target}")
        terminal.type(b"2")
        hold_until(terminal, lambda: sim.operations()[-1:] == [START])
        terminal.process.kill()
        status = f"/proc/{(self.home / 'pid').read_text().strip()}/fd"
        until(lambda: self.run_program(["ls", status]).stdout == "")
        self.assertEqual(sim.operations()[-1], STOP)
        self.assertEqual(self.dila("get power").stdout, "on\n")


if __name__ == "__main__":
    main()
