"""Real sockets and terminal devices: each kind of link, and the simulator's own manners."""

import re
import select
import socket
import subprocess
import threading

from harness import BUILD, DILA, Case, free_port, main, outside


class Links(Case):
    def test_host_name(self):
        port = self.sim().target.split(":")[1]
        self.assertEqual(self.dila(f"-p localhost:{port} get power").stdout, "on\n")

    def test_ipv6(self):
        try:
            socket.create_server(("::1", 0), family=socket.AF_INET6).close()
        except OSError:
            self.skipTest("this machine has no IPv6 loopback")
        self.assertTrue(self.sim("--listen=[::1]:0").target.startswith("[::1]:"))
        self.assertEqual(self.dila("get power").stdout, "on\n")

    @outside
    def test_bridge_through_socat(self):
        sim, port = self.sim("--pty"), free_port()
        self.start(["socat", f"TCP-LISTEN:{port},bind=127.0.0.1,reuseaddr", f"{sim.target},raw,echo=0"])
        self.assertEqual(self.dila(f"-p bridge://127.0.0.1:{port} run -", text="set contrast 7; get contrast").stdout, "7\n")

    def test_tables_pass_whole_through_a_serial_server_in_telnet_mode(self):
        sim = self.sim("--model", "RS520", "--pty")
        listener = socket.create_server(("127.0.0.1", 0))
        self.addCleanup(listener.close)

        def serve():
            with listener.accept()[0] as peer, open(sim.target, "r+b", buffering=0) as port:
                peer.sendall(b"\r\nser2net port 2000\r\n\xff\xfb\x03\xff\xfb\x01\xff\xfe\x01\xff\xfd\x00")
                while ready := select.select([peer, port], [], [], 20)[0]:
                    if port in ready:
                        peer.sendall(port.read(4096).replace(b"\xff", b"\xff\xff"))
                    if peer in ready:
                        if not (data := peer.recv(4096)):
                            break
                        port.write(re.sub(b"(?s)\xff(.)", lambda pair: b"\xff" * (pair[1] == b"\xff"), data))

        thread = threading.Thread(target=serve)
        thread.start()
        script = "curve get straight.csv; curve make --gamma 2.4 c.csv; curve put c.csv; set brightness -1; snapshot far"
        self.dila(f"-p bridge://127.0.0.1:{listener.getsockname()[1]} run -", text=script)
        thread.join()
        self.assertIn("1023", (self.home / "straight.csv").read_text())
        self.assertIn("already has this curve", self.dila("curve put c.csv").stderr)
        self.dila("diff far")

    def test_serial_port_is_held_exclusively(self):
        sim = self.sim("--pty")
        self.start([DILA, "watch"], stdout=subprocess.DEVNULL)
        sim.wait_for("get power")
        other_user = {"DILA_TMPDIR": str(self.put("other/home", "").parent)}
        self.assertIn("in use by another program", self.dila("get power --timeout 1", 3, env=other_user).stderr)

    @outside
    def test_libserialport_opens_a_port_with_modem_lines(self):
        sim = self.sim("--pty")
        entry = self.home / "mock/sys/class/tty" / sim.target.removeprefix("/dev/")
        entry.parent.mkdir(parents=True)
        entry.symlink_to("../../devices/platform/serial8250/tty/ttyS9")
        env = {"UMOCKDEV_DIR": str(self.home / "mock"), "LD_PRELOAD": f"{BUILD}/tests/e2e/devices.so libumockdev-preload.so.0"}
        # A log path would make a sanitizer call umockdev too early. A finding still fails the exit code.
        env |= {"ASAN_OPTIONS": "verify_asan_link_order=0", "UBSAN_OPTIONS": ""}
        self.run_program(["stty", "-F", sim.target, "9600", "cstopb", "crtscts", "ixon"])
        result = self.dila("--trace get power", env=env)
        self.assertIn("opened RS-232 through libserialport", result.stderr)
        self.assertEqual(result.stdout, "on\n")
        line = self.run_program(["stty", "-a", "-F", sim.target]).stdout.replace(";", "").split()
        self.assertLessEqual({"19200", "cs8", "-parenb", "-cstopb", "-crtscts", "-ixon"}, set(line))

    def test_adapter_is_pulled_and_comes_back(self):
        self.sim(f"--pty={self.home}/ttyUSB0", "--fault", "unplug=2")
        self.assertEqual(self.dila("get power input").stdout, "on\nhdmi1\n")

    def test_resets_of_a_real_socket(self):
        for fault in ("reset-no-ack", "close-after-first,reset-after-close", "held=1", "bytewise,noise"):
            sim = self.sim("--power", "standby", "--fault", fault)
            self.dila("set power on")
            sim.expect("21 89 01 50 57 31 0A")

    def test_flood_ends_and_reaches_no_terminal(self):
        for link in ("--listen=127.0.0.1:0", "--pty"):
            self.sim(link, "--fault", "flood")
            errors = self.dila("status --trace --timeout 0.5", 4).stderr
            self.assertTrue(errors.replace("\n", "").isprintable())
            self.assertLess(len(errors), 20000)


class Simulator(Case):
    def connect(self, sim, greeting=b"PJ_OK"):
        host, port = sim.target.split(":")
        peer = socket.create_connection((host, int(port)), timeout=10)
        self.addCleanup(peer.close)
        self.assertEqual(peer.recv(5), greeting)
        if greeting == b"PJ_OK":
            peer.sendall(b"PJREQ")
            self.assertEqual(peer.recv(5), b"PJACK")
        return peer.makefile("rwb", buffering=0)

    def test_answers_as_the_guide_prints(self):
        peer = self.connect(self.sim("--model", "X30"))
        peer.write(bytes.fromhex("3F 89 01 4D 44 0A"))
        self.assertEqual(peer.readline() + peer.readline(), b"\x06\x89\x01MD\n\x40\x89\x01MDILAFPJ -- -XHE\n")
        peer.write(bytes.fromhex("21 89 01 00 00 0A"))
        self.assertEqual(peer.readline(), bytes.fromhex("06 89 01 00 00 0A"))

    def test_keeps_the_limits_and_says_why_it_ignores(self):
        sim = self.sim("--power", "standby")
        peer = self.connect(sim)
        self.connect(sim, b"PJ_NG")
        peer.write(bytes.fromhex("3F 89 01"))
        sim.wait_for("no end byte 0A within 50 ms")
        peer.write(bytes.fromhex("50 57 0A 3F 89 01 49 50 0A 21 89 01 54 53 31 0A"))
        self.assertEqual(peer.read(1), b"")
        sim.wait_for("closing: 5 s of silence")
        self.assertIn("# get input; ignored: it is in standby", sim.log())
        self.assertIn("# set test-pattern color-bars; ignored: this model", sim.log())


if __name__ == "__main__":
    main()
