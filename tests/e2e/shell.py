"""dila at a shell, against dila-sim over TCP and a pseudo-terminal."""

import json
import os
import signal
import subprocess
import xml.etree.ElementTree as xml

from harness import DILA, SAMPLES, TOP, Case, Terminal, main, outside


class Commands(Case):
    def test_each_link_gets_sets_and_presses(self):
        for link in ("--listen=127.0.0.1:0", "--pty"):
            sim = self.sim("--model", "RS45", link)
            self.dila("set brightness -3")
            self.dila("press menu up")
            self.assertEqual(self.dila("get brightness power").stdout, "-3\non\n")
            self.assertEqual(json.loads(self.dila("status --json").stdout),
                             {"power": "on", "input": "hdmi1", "signal": "ok", "model": "DLA-X30/RS45 (XHE)"})
            self.assertEqual(self.dila("raw 3f,89,01,50,57,0a").stdout, "06 89 01 50 57 0A\n40 89 01 50 57 31 0A\n")
            sim.expect("21 89 01 50 4D 42 52 46 46 46 44 0A", "21 89 01 52 43 37 33 32 45 0A", "21 89 01 52 43 37 33 30 31 0A")

    def test_get_power_is_one_enquiry(self):
        sim = self.sim()
        self.dila("get power")
        self.assertEqual(sim.frames(), ["3F 89 01 50 57 0A"])

    def test_exit_codes_and_their_messages(self):
        self.assertIn("which projector?", self.dila("status", 2).stderr)
        self.assertIn("needs a terminal", self.dila("--demo", 2).stderr)
        self.assertIn('did you mean "RS45"', self.dila("--demo=RS45x status", 2).stderr)
        self.assertIn("no device /dev/absent", self.dila("-p /dev/absent status", 3).stderr)
        self.assertIn("not a serial port", self.dila("-p /dev/null status", 3).stderr)
        self.assertIn("refused the connection", self.dila("-p 127.0.0.1:9 --timeout 0.3 status", 3).stderr)
        self.assertIn("has no lens-memory", self.dila("-p 127.0.0.1:9 --model X3 set lens-memory 1", 5).stderr)
        self.sim("--fault", "silent")
        self.assertIn("no answer from", self.dila("status --timeout 0.3", 4).stderr)
        self.sim()
        self.dila("set power off")
        self.assertIn("cooling", self.dila("set power on", 1).stderr)

    def test_permission_error_names_the_dialout_group(self):
        device = self.put("device", "", mode=0)
        bare = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] if os.geteuid() == 0 else []
        result = self.run_program([*bare, DILA, "-p", str(device), "status"])
        self.assertEqual(result.returncode, 3)
        self.assertIn("dialout", result.stderr)

    def test_profile_gives_target_model_password_and_gap(self):
        sim = self.sim("--model", "NZ900", DILA_SIM_PASSWORD="secret12")
        config = self.put(".config/dila/config", f"[cinema]\ntarget = {sim.target}\nmodel = NZ900\npassword = secret12\ngap = 200\n")
        result = self.dila("get power input -p Cinema --trace=t")
        self.assertEqual((result.stdout, result.stderr), ("on\nhdmi1\n", ""))
        trace = (self.home / "t").read_text()
        self.assertRegex(trace, r"\d > 3F 89 01 49 50 0A +# get input\n")
        self.assertNotRegex(trace, "secret|73 65 63|50 4A 52")
        times = [float(line.split()[0]) for line in trace.splitlines() if " > " in line]
        self.assertEqual(len(times), 2)
        self.assertGreaterEqual(times[1] - times[0], 0.199)
        config.chmod(0o644)
        self.assertIn("others can read it", self.dila("list models").stderr)

    def test_password_comes_from_the_environment_or_a_prompt(self):
        self.sim("--model", "NZ8", DILA_SIM_PASSWORD="secret12")
        self.assertIn("wants a password", self.dila("get power", 3).stderr)
        self.assertIn("FAIL  password", self.dila("doctor", 3, env={"DILA_PASSWORD": "wrong"}).stdout)
        self.dila("get power", env={"DILA_PASSWORD": "secret12"})
        terminal = Terminal(self, [DILA, "get", "power"])
        terminal.see(b"password: ")
        terminal.type(b"secret12\n")
        self.assertEqual(terminal.wait(), 0)
        self.assertEqual(terminal.output.split(), [b"Projector", b"password:", b"on"])

    def test_motor_is_stopped_on_any_signal(self):
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGTSTP):
            sim = self.sim("--model", "RS520")
            process = self.start([DILA, "lens", "move", "shift-up", "10"], stderr=subprocess.DEVNULL, preexec_fn=os.setpgrp)
            sim.wait_for("set shift-up start")
            process.send_signal(number)
            sim.expect("21 89 01 49 4E 53 55 31 0A", "21 89 01 49 4E 53 55 30 0A")
            if number == signal.SIGTSTP:  # it suspends itself only once the stop is acked
                self.assertTrue(os.WIFSTOPPED(os.waitpid(process.pid, os.WUNTRACED)[1]))
                process.send_signal(signal.SIGCONT)
            self.assertEqual(process.wait(20), 4 if number == signal.SIGTSTP else -number)

    def test_slow_work_shows_progress_on_a_terminal(self):
        self.sim("--fault", "slow-lens=2")
        terminal = Terminal(self, [DILA, "set", "lens-memory", "2"])
        terminal.see(b"setting lens-memory 2... 1 s")
        self.assertEqual(terminal.wait(), 0)

    def test_discover_asks_one_address(self):
        sim = self.sim("--model", "RS520")
        self.assertEqual(self.dila(f"discover --to {sim.target}").stdout.split(), ["127.0.0.1", "DLA-X770R", "dila-sim"])
        self.dila("set discovery off")
        self.dila(f"discover --to {sim.target}", 4)


class Files(Case):
    def test_snapshot_of_format_1_opens_whole(self):
        self.sim("--model", "RS520")
        self.dila(f"restore {SAMPLES}/snapshot-1.dila")
        self.dila(f"diff --all-modes {SAMPLES}/snapshot-1.dila")
        self.assertEqual(self.dila("get contrast user-name-1").stdout, "14\nDay\n")
        self.assertIn("\n128,482,482,482\n", self.dila("curve get -").stdout)

    def test_full_disk_leaves_the_old_file_whole(self):
        self.sim("--model", "RS520")
        old = self.put("kept/s", "old")
        result = self.run_program(["prlimit", "--fsize=2000", DILA, "snapshot", str(old)])
        self.assertEqual(result.returncode, 2)
        self.assertIn("cannot write", result.stderr)
        self.assertEqual([(p.name, p.read_text()) for p in old.parent.iterdir()], [("s", "old")])

    def test_curve_files_of_other_programs(self):
        self.sim("--model", "RS520")
        for name in ("curve.cube", "curve.cal"):
            self.dila(f"curve put {SAMPLES}/{name}")
            self.assertTrue(self.dila("curve get -").stdout.endswith("\n255,1023,1003,972\n"))
        self.put("j", json.dumps({"table": [[1] * 256, [2] * 256, [3] * 256]}))
        self.dila("curve put j")
        self.assertIn("\n7,1,2,3\n", self.dila("curve get -").stdout)
        self.assertTrue(self.dila("curve plot", env={"LANG": "C"}).stdout.isascii())

    def test_limits_are_refused_under_a_memory_cap(self):
        with open(self.home / "huge", "wb") as file:
            file.truncate(4 << 30)
        self.put("deep", "repeat 2\n" * 100000)
        self.put("wide", "get " + "a " * 7000000)
        self.put("long", "a;" * 7000000)
        self.put("nested", "[" * 10000000)
        self.put("rows", "1\n" * 7000000)
        self.put("keys", "bind global a quit\n" * 800000)
        cases = [("run huge", "16 MB"), ("restore huge", "16 MB"), ("curve put /dev/zero", "16 MB"), ("--keymap huge", "16 MB"),
                 ("run deep", "16 deep"), ("run wide", "1024 words"), ("run long", "1000000 commands"),
                 ("curve plot nested", "65536 values"), ("curve plot rows", "65536 rows"), ("--keymap keys", "4096 lines")]
        # The sanitizer reserves terabytes of addresses, so there the cap is on resident memory.
        with open(DILA, "rb") as program:
            cap = [] if b"__asan_init" in program.read() else ["prlimit", f"--as={160 << 20}"]
        for line, limit in cases:
            result = self.run_program([*cap, DILA, "--demo", *line.split()],
                                      env={"ASAN_OPTIONS": self.env["ASAN_OPTIONS"] + ":hard_rss_limit_mb=400"})
            self.assertEqual(result.returncode, 2, line)
            self.assertIn(limit, result.stderr)


class Scripts(Case):
    def test_script_runs_from_a_pipe_a_windows_editor_and_its_first_line(self):
        self.sim("--model", "RS520")
        text = (SAMPLES / "script.dila").read_text()
        self.assertEqual(self.dila("run -", text=text).stdout, "cinema\n6\nDay 2\n")
        (self.home / "w").write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
        self.assertEqual(self.dila("run w").stdout, "cinema\n12\nDay 2\n")
        script = self.put("x", "#!/usr/bin/env -S dila run\n" + text, mode=0o700)
        self.assertEqual(self.run_program([str(script)]).stdout, "cinema\n18\nDay 2\n")

    @outside
    def test_prove_and_an_xml_parser_accept_the_reports(self):
        self.sim("--model", "RS520")
        self.put("good", "get power\nexpect power on\n")
        self.put("bad", "expect power on\nexpect user-name-1 '# TODO <'\n")
        self.assertEqual(self.run_program(["prove", "-e", "dila run --tap", "good"]).returncode, 0)
        self.assertIn("Failed test:  2", self.run_program(["prove", "-e", "dila run --tap", "bad"]).stdout)
        self.dila("run bad --junit j", 1)
        self.assertEqual(xml.parse(self.home / "j").find("testcase/failure").get("message"), "expected user-name-1 # TODO <, found USER 1")

    def test_examples(self):
        sim = self.sim("--model", "RS520", "--power", "standby", "--warm-up", "0.5", "--cool-down", "0.5")
        for name in ("power-on", "scope", "16-9", "input-soak", "power-off"):
            self.assertEqual(self.run_program([str(TOP / "examples" / f"{name}.dila")]).returncode, 0, name)
        sim.expect("21 89 01 50 57 31 0A", "21 89 01 49 4E 4D 4C 31 0A", "21 89 01 49 4E 4D 4C 30 0A",
                   *["21 89 01 49 50 37 0A", "21 89 01 49 50 36 0A"] * 25, "21 89 01 50 57 30 0A")

    def test_prompt_answers_each_line_of_a_pipe_as_it_comes(self):
        self.sim()
        process = self.start([DILA, "shell"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, bufsize=1)
        for line, answer in [("get power\r", "on"), ("get powr", 'dila: no setting "powr"; did you mean "power"?'),
                             ("repeat 2\nstep contrast\nend\nget contrast", "2"), ("undo", "dila: undone: contrast 1")]:
            process.stdin.write(line + "\n")
            self.assertEqual(process.stdout.readline(), answer + "\n")
        process.stdin.close()
        self.assertEqual(process.wait(), 2)

    def test_prompt_at_a_terminal_completes_remembers_and_survives_ctrl_c(self):
        screen = self.screen("dila --demo shell", ready="dila>")
        screen.keys("get pow", "Tab", "Enter")
        screen.see("dila> get power\non")
        screen.line("sleep 60")
        screen.keys("C-c")
        screen.see("cancelled\ndila>")
        screen.keys("Up", "Up", "Enter")
        screen.see("cancelled\ndila> get power\non")
        screen.keys("C-d")
        screen.see("ready>")

    def test_a_trace_plays_back(self):
        self.sim("--model", "NZ8", "--fault", "no-signal")
        script = "get lamp-power; get signal source; set input hdmi2; get input"
        first = self.dila("run - --trace=t --keep-going --timeout 0.5", 4, text=script)
        self.sim("--replay", str(self.home / "t"))
        self.assertEqual(self.dila("run - --keep-going --timeout 0.5", 4, text=script).stdout, first.stdout)
        self.assertEqual(first.stdout, "none\nno-signal\nhdmi2\n")

    def test_a_trace_of_a_reset_with_no_ack_is_a_regression_test(self):
        sim = self.sim("--replay", str(SAMPLES / "trace.txt"))
        self.assertEqual(self.dila("run -", text="get model; set power on; get power").stdout, "DLA-X35/RS46 (XHG1)\nwarming\n")
        sim.expect("21 89 01 50 57 31 0A")

    def test_selftest_asks_first(self):
        sim = self.sim("--model", "HD750", "--pty")
        terminal = Terminal(self, [DILA, "selftest"])
        terminal.see(b"[y/N]")
        terminal.type(b"n\n")
        self.assertEqual((terminal.wait(), sim.operations()), (2, []))
        self.assertRegex(self.dila("selftest --yes").stdout, r"(?m)^ok 1 [\s\S]*^1\.\.\d+$")


if __name__ == "__main__":
    main()
