"""Several dilas on one link, and dila serve, as real processes."""

import json
import re
import signal
import socket
import subprocess
import threading
from pathlib import Path

from harness import DILA, Case, main, outside, until

LINKS = ("--pty", "--listen=127.0.0.1:0")
MENU = "21 89 01 52 43 37 33 32 45 0A"


class Sharing(Case):
    def sockets(self):
        return list(self.home.glob("dila-*/link-*"))

    def serve(self, *words, address="0"):
        process = self.start([DILA, *words, "serve", address], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        return process, int(re.search(r":(\d+)$", process.stderr.readline())[1])

    def controller(self, port, login=b"PJREQ"):
        peer = socket.create_connection(("127.0.0.1", port), timeout=15)
        self.addCleanup(peer.close)
        self.assertEqual(peer.recv(5), b"PJ_OK")
        peer.sendall(login)
        self.assertEqual(peer.recv(5), b"PJACK")
        return peer

    def test_commands_work_beside_the_screen_which_follows_them(self):
        for link in LINKS:
            self.sim("--model", "RS520", link)
            screen = self.screen()
            screen.keys("3")
            until(self.sockets)
            self.assertEqual([path.stat().st_mode & 0o777 for path in (self.sockets()[0].parent, *self.sockets())], [0o700, 0o600])
            self.dila("set contrast 17")
            screen.see(r"Contrast .* \+17")
            self.assertIn("through another dila", self.dila("doctor").stdout)
            screen.keys("q")
            screen.see("ready>")
            self.assertEqual(self.sockets(), [])

    def test_others_carry_on_when_the_holder_ends_and_no_key_goes_twice(self):
        for link, ending in zip(LINKS * 2, (signal.SIGTERM, signal.SIGTERM, signal.SIGKILL, signal.SIGKILL)):
            sim = self.sim("--model", "RS520", "--latency", "5", link)
            known = self.sockets()
            holder = self.start([DILA, "watch"], stdout=subprocess.DEVNULL)
            until(lambda: set(self.sockets()) - set(known))
            self.put("s", "repeat 100; press menu; end; get power")
            guest = self.start([DILA, "run", "s", "--keep-going"], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
            until(lambda: len(sim.operations()) > 20)
            holder.send_signal(ending)
            out, errors = guest.communicate(timeout=30)
            unknown = errors.count("outcome is unknown")
            self.assertIn("on\n", out)
            self.assertLessEqual(unknown, 2 * (ending == signal.SIGKILL), errors)
            self.assertIn(sim.operations().count(MENU), (99, 100) if unknown else (100,))

    def test_socket_in_a_folder_that_others_can_enter_is_not_used(self):
        self.sim("--pty")
        self.start([DILA, "watch"], stdout=subprocess.DEVNULL)
        until(self.sockets)
        self.sockets()[0].parent.chmod(0o777)
        self.assertIn("in use by another program", self.dila("get power --timeout 1", 3).stderr)

    def test_control_system_screen_and_calibrate_all_at_once(self):
        self.put("meter", "import sys\nprint(*(50 * float(open('patch').read()) ** 2.4 * k for k in (0.95046, 1, 1.08906)))")
        for link in LINKS:
            self.sim("--model", "RS520", "--latency", "1", link)
            server, port = self.serve()
            peer, answers, done = self.controller(port), [], threading.Event()

            def poll():
                stream = peer.makefile("rb")
                while not done.wait(0.01):
                    peer.sendall(b"?\x89\x01PW\n")
                    answers.append(stream.read(13))

            poller = threading.Thread(target=poll)
            poller.start()
            try:
                screen = self.screen(f"dila -p 127.0.0.1:{port}")
                result = self.dila("calibrate --points 5 --settle 0 --meter 'command:python3 -S meter' --patterns 'command:echo $DILA_G >patch'")
                self.assertIn("not used: the gamma tables (the light did not follow them)", result.stderr)
                self.assertNotIn("✗", screen.text())
                screen.keys("q")
                screen.see("ready>")
            finally:
                done.set()
                poller.join()
            self.assertEqual(set(answers), {b"\x06\x89\x01PW\n@\x89\x01PW1\n"})
            peer.sendall(b"!\x89\x01RC732E\n")
            self.assertRegex(next(line for line in server.stdout if "another dila" not in line), r"^\S+ \S+ 127\.0\.0\.1:\d+ press menu$")
            server.terminate()
            server.wait(20)

    def test_serve_goes_on_with_a_log_that_is_closed_or_never_read(self):
        for closed in (True, False):
            self.sim("--latency", "0", "--quiet")
            server, port = self.serve()
            if closed:
                server.stdout.close()
                server.stderr.close()
            stream = (peer := self.controller(port)).makefile("rb")
            for _ in range(3000):  # more lines than a pipe holds
                peer.sendall(b"!\x89\x01RC732E\n")
                self.assertEqual(stream.read(6), b"\x06\x89\x01RC\n")
            self.assertIsNone(server.poll())
            server.terminate()
            server.wait(20)

    def test_dilas_find_serve_by_any_name_and_environment_and_are_logged_and_listed(self):
        sim = self.sim("--model", "RS520")
        self.assertIn("no dila of yours", self.dila("list clients").stderr)
        server, port = self.serve()
        peer = self.controller(port)
        peer.sendall(b"?\x89\x01PW\n")
        until(self.sockets)
        cron = {"XDG_RUNTIME_DIR": str(self.home / "elsewhere"), "XDG_STATE_HOME": "relative"}
        self.dila(f"-p {sim.target.replace('127.0.0.1', 'localhost')} set contrast 3", env=cron)
        self.assertRegex(server.stdout.readline(), r"another dila set contrast 3$")
        self.assertFalse((self.home / "relative").exists())
        address = f"127.0.0.1:{peer.getsockname()[1]}"
        for target in (sim.target, f"127.0.0.1:{port}"):
            listed = json.loads(self.dila(f"-p {target} list clients --json").stdout)
            self.assertEqual((listed["holder"]["pid"], listed["holder"]["program"], listed["reachable"]), (server.pid, "dila serve", True))
            self.assertEqual([(client["address"], client["commands"]) for client in listed["clients"]], [(address, 1)])
        self.assertRegex(self.dila("list clients").stdout, rf"(?s)process {server.pid}.*is reachable.*{address} +0:00:\d\d +1\n")

    def test_serve_is_listed_while_its_projector_is_away(self):
        self.serve("-p", "127.0.0.1:1")
        until(lambda: "not reachable" in self.dila("-p 127.0.0.1:1 list clients").stdout)

    def test_screen_shows_that_others_are_on_its_link(self):
        self.sim()
        screen = self.screen()
        until(self.sockets)
        watcher = self.start([DILA, "watch"], stdout=subprocess.DEVNULL)
        screen.see(r"\+1 on the link")
        watcher.terminate()
        until(lambda: "on the link" not in screen.text())

    @outside
    def test_systemd_takes_the_unit(self):
        unit = next(Path(__file__).resolve().parents[2].glob("*/*dila-serve.service"))
        self.put("dila-serve.service", unit.read_text())
        result = self.run_program(["systemd-analyze", "verify", "--man=no", "./dila-serve.service"])
        self.assertEqual((result.returncode, result.stderr), (0, ""))

    def test_serve_asks_for_a_password(self):
        sim = self.sim("--model", "NZ800", DILA_PASSWORD="secret12")
        self.put(".config/dila/config", f"[cinema]\ntarget = {sim.target}\npassword = secret12\nserve-password = for-the-room\n")
        _, port = self.serve("-p", "cinema")
        self.assertIn("wants a password", self.dila(f"-p 127.0.0.1:{port} get power", 3).stderr)
        for password in ("secret12", "for-the-room"):
            self.assertEqual(self.dila(f"-p 127.0.0.1:{port} get power", env={"DILA_PASSWORD": password}).stdout, "on\n")
        self.assertIn("serve itself", self.dila("-p 127.0.0.1:20599 serve 20599", 2).stderr)

    def test_doctor_tells_the_three_ways_of_being_turned_away(self):
        for faults, words in (((), "with PJ_NG"), (("--fault", "second-reset"), "by a refusal"), (("--fault", "second-mute"), "with no greeting")):
            sim = self.sim(*faults)
            self.controller(int(sim.target.split(":")[1]))
            report = self.dila("doctor --timeout 0.5", 3).stdout
            self.assertIn(words, report)
            self.assertIn("dila serve", report)


if __name__ == "__main__":
    main()
