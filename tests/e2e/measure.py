"""Meters, pattern sources and reports, through the built program. The real spotread is never started."""

import http.client
import json
import os
import re
import signal
import socket
import struct
import subprocess
import sys
import urllib.error
import urllib.parse
import urllib.request
from pathlib import Path
from xml.etree import ElementTree

from harness import BUILD, DILA, SAMPLES, Case, main, outside, until

STAND_IN = f"{sys.executable} -B {Path(__file__).resolve().with_name('stand_in.py')}"
PATTERNS = "--patterns 'command:echo $DILA_R $DILA_G $DILA_B >patch'"
QUICK = "--settle 0 --points 3 --gamma 2.4"
CHROMIUM = ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", *(["--no-sandbox"] if os.getuid() == 0 else [])]


class Measuring(Case):
    def setUp(self):
        super().setUp()
        self.put("bin/spotread", f'#!/bin/sh\nexec {STAND_IN} spotread "$@"\n', 0o700)
        self.env["PATH"] = f"{self.home}/bin:{self.env['PATH']}"

    def listening(self, *words):
        """Starts dila, and gives it with the address that it names."""
        process = self.start([DILA, *words], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        return process, re.search(r"\S*127\.0\.0\.1:\S+", process.stderr.readline())[0]


    def chromium(self):
        # The browser takes commands on descriptor 3, and answers on 4.
        browser = self.start(["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null', "sh", *CHROMIUM, f"--user-data-dir={self.home}/browser", "--remote-debugging-pipe"],
                             stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)

        def ask(method, session=None, **params):
            browser.stdin.write(json.dumps({"id": 1, "method": method, "params": params} | ({"sessionId": session} if session else {})).encode() + b"\0")
            browser.stdin.flush()
            while "id" not in (answer := json.loads(b"".join(iter(lambda: browser.stdout.read(1) or self.fail("it ended"), b"\0")))):
                pass
            return answer.get("result", {})

        return browser, ask


class Meters(Measuring):
    def test_commands_measure_with_no_projector(self):
        result = json.loads(self.dila(f"measure m.csv --json --meter 'command:{STAND_IN} meter' {PATTERNS} {QUICK} --gamut bt709").stdout)
        self.assertEqual([patch["name"] for patch in result["patches"]][1:4], ["grey 50 %", "grey 100 %", "red"])
        self.assertAlmostEqual(result["patches"][1]["gamma"], 2.4, 4)
        self.assertLess(result["worst-error"], 0.01)
        self.assertEqual((result["white"], result["color-temperature"], result["contrast"]), (50, 6505, None))
        self.assertIn("\n50,50,50,9.003", (self.home / "m.csv").read_text())

    def test_profile_names_the_meter_and_the_patterns(self):
        sim = self.sim("--model", "NZ8")
        self.put(".config/dila/config", f"[cinema]\ntarget = {sim.target}\nmeter = spotread:-N -X 'my screen.ccss'\n"
                                        "patterns = command:true ; echo $DILA_R $DILA_G $DILA_B >patch\nGamma = 2.4\npoints = 3\nsettle = 0\n")
        self.assertRegex(self.dila("-p cinema measure").stdout, r"grey 50 % +9\.4732 +0\.3127 +0\.3290 +2\.40 +0\.00")
        self.assertRegex((self.home / "started").read_text(), r"^\d+ 1 -e -x -N -X my screen.ccss$")
        self.assertEqual(((self.home / "left").read_text(), sim.operations()), ("q\n", []))

    def test_spotread_retries_a_misread_and_passes_a_calibration_on(self):
        result = self.dila(f"measure --meter spotread {PATTERNS} {QUICK}", env={"TROUBLES": "misread misread ok calibrate ok filter"}, text="\n\n\n")
        self.assertIn("Place cap on the instrument", result.stderr)
        self.assertIn("(Ambient filter should be removed)", result.stderr)
        self.assertIn("Aim the meter at the screen again", result.stderr)
        self.assertIn("worst error         0.00", result.stdout)

    def test_the_meters_button_puts_nothing_out_of_step_and_options_are_words(self):
        result = self.dila(f"measure --meter 'spotread:-X JVC(laser).ccss' {PATTERNS} --settle 0.05 --points 6 --gamma 2.4", env={"TROUBLES": "ok button ok button button"})
        self.assertIn("worst error         0.00", result.stdout)
        self.assertTrue((self.home / "started").read_text().endswith("-X JVC(laser).ccss"))

    def test_match_meter_asks_to_move_the_meter_only_if_both_are_one(self):
        line = f"match-meter m.ccmx --meter spotread {PATTERNS} --settle 0 --reference"
        self.assertEqual(self.dila(f"{line} spotread:-p", text="\n").stderr.count("Turn the meter"), 1)
        self.assertIn("0.00 before and 0.00 after", self.dila(f"{line} 'command:{STAND_IN} meter'").stdout)
        self.assertIn("worst error         0.00", self.dila(f"measure --meter spotread --correction m.ccmx {PATTERNS} {QUICK}").stdout)

    def test_nothing_is_read_with_the_cap_on_and_a_failed_calibration_is_seen(self):
        line = f"measure --meter spotread {PATTERNS} {QUICK}"
        self.assertIn("Aim the meter at the screen again", self.dila(line, 4, env={"START": "cap"}, text="\n").stderr)
        self.assertFalse((self.home / "patch").exists())
        self.assertIn("too light", self.dila(line, env={"START": "too-light"}, text="\n\n\n").stderr)
        for start, message in (("absent", "no instrument detected"), ("correction", "gone.ccss")):
            self.assertIn(message, self.dila(line, 3, env={"START": start}).stderr)

    def test_spotread_is_kept_off_the_port_of_the_projector(self):
        sim = self.sim("--model", "RS45", "--pty")
        (self.home / "port").symlink_to(sim.target)
        self.dila(f"-p {self.home}/port measure --meter spotread {PATTERNS} {QUICK}")
        self.assertEqual((self.home / "spared").read_text(), os.path.realpath(sim.target))

    def test_a_meter_that_fails_names_the_cause(self):
        for meter, troubles, status, message in [
                ("spotread", "fatal", 3, "Got fatal error"), ("spotread:-a", "", 2, "cd/m2"), ("spotread", "ok unplugged", 3, "is the meter plugged in"),
                ("spotread", "misread " * 3, 1, "misread (too dark)"), ("command:echo no >&2; exit 7", "", 1, "status 7: no"),
                ("command:echo 1 2", "", 1, '"1 2" is not three numbers'), ("command:echo 1 nan 1", "", 1, "is not three numbers"),
                ("command:echo 1 -5 1", "", 1, "Y cannot be -5"), ("command:true", "", 1, "is no reading"),
                ("command:echo 0 0 0", "", 1, "do not follow the patches"), ("manual", "", 4, "the input ended"),
                ("spotred", "", 2, 'did you mean "spotread"')]:
            result = self.dila(f"measure m.ti3 --meter '{meter}' {PATTERNS} {QUICK}", status, env={"TROUBLES": troubles})
            self.assertIn(message, result.stderr)
            self.assertFalse((self.home / "m.ti3").exists())

    def test_missing_spotread_names_its_package(self):
        self.assertIn("package argyll", self.dila(f"measure --meter spotread {PATTERNS}", 3, env={"PATH": str(BUILD)}).stderr)

    def test_ctrl_c_ends_a_meter_that_does_not_answer(self):
        process = self.start([DILA, "measure", "--meter=spotread", "--patterns=command:touch shown"], env={"TROUBLES": "stuck"}, stderr=subprocess.DEVNULL)
        until((self.home / "shown").exists)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(20), -signal.SIGINT)
        self.assertRaises(ProcessLookupError, os.kill, int((self.home / "started").read_text().split()[0]), 0)

    def test_typed_readings_forgive_a_slip(self):
        result = self.dila(f"measure --meter manual --patterns manual {QUICK}", text="0 0 0\n9,004 9,473\n9,004 9,473 10,317\n\n47.523, 50, 54.453\n")
        self.assertIn("is not three numbers", result.stderr)
        self.assertRegex(result.stdout, r"grey 50 % +9\.4730")

    def test_typed_readings_may_be_xyy_and_may_be_taken_again(self):
        result = self.dila(f"measure --meter manual {QUICK}", text="0 0 0\n0.3127 0.329 7\nback\n0.3127 0.329 9.473\n47.523 50 54.453\n")
        self.assertIn("worst error         0.00", result.stdout)
        result = self.dila(f"measure --meter manual {QUICK}", text="0.31 0.33 0.35\nxyY\n9 9.5 10.3\n47.5 50 54.5\n")
        self.assertIn("Is it XYZ or xyY?", result.stderr)
        self.assertRegex(result.stdout, r"grey 0 % +0\.3500")


class Patterns(Measuring):
    def test_resolve_gets_a_length_and_xml_for_each_patch_and_ends_on_black(self):
        for option, codes in (((), [0, 512, 1023, 0]), (("--video-levels",), [64, 502, 940, 64]), (("--bits=8", "--window=25"), [0, 128, 255, 0])):
            process, address = self.listening("--demo", "measure", "--patterns=resolve:0", "--points=3", *option)
            with socket.create_connection(("127.0.0.1", int(address.split(":")[1]))) as peer, peer.makefile("rb") as stream:
                patches = [ElementTree.fromstring(stream.read(struct.unpack(">I", head)[0])) for head in iter(lambda: stream.read(4), b"")]
            self.assertEqual([int(patch[0].get("green")) for patch in (*patches[1:4], patches[-1])], codes)
            self.assertEqual([patches[0].tag, *(part.tag for part in patches[0]), patches[0][0].get("bits")], ["calibration", "color", "background", "geometry", "8" if codes[2] == 255 else "10"])
            self.assertEqual(float(patches[0][2].get("cx")), 0.5 if codes[2] == 255 else 1)
            self.assertEqual(process.wait(20), 0)

    def test_pgenerator_is_greeted_and_gets_a_window_of_its_own_resolution(self):
        answers, got = {b"IS_ALIVE": b"ALIVE\x02\r", b"CMD:GET_RESOLUTION": b"OK:1920x1080"}, []
        with socket.create_server(("127.0.0.1", 0)) as server:
            process = self.start([DILA, "--demo", "measure", f"--patterns=pgenerator:127.0.0.1:{server.getsockname()[1]}", "--points=3", "--window=25", "--video-levels"], stdout=subprocess.DEVNULL)
            for _ in ("for its resolution", "for the patches"):
                with server.accept()[0] as peer:
                    while (message := peer.recv(200)) not in (b"", b"QUIT\x02\r"):
                        got.append(message)
                        peer.sendall(answers.get(message[:-2], b"OK"))
        self.assertEqual((process.wait(20), message), (0, b"QUIT\x02\r"))
        self.assertIn(b"RGB=RECTANGLE;960,540;0;235,235,235;16,16,16;0,0,480,270;-1\x02\r", got)

    def test_generator_that_leaves_ends_the_run(self):
        process, address = self.listening("--demo", "measure", "--patterns=resolve:127.0.0.1:0")
        socket.create_connection(("127.0.0.1", int(address.split(":")[1]))).close()
        self.assertEqual(process.wait(20), 3)
        self.assertIn("has closed its connection", process.stderr.read())

    def test_page_wants_its_token_and_nothing_is_read_before_it_confirms(self):
        process, url = self.listening("measure", "--patterns=web:0", f"--meter=command:{STAND_IN} meter", *QUICK.split())
        get = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
        self.assertRegex(url, r"^http://127\.0\.0\.1:\d+/[0-9a-f]{16}/$")
        for wrong in (url[:-17], url[:-2] + "g/patch"):
            self.assertRaisesRegex(urllib.error.HTTPError, "404", get, wrong)
        shown, seen, breaks = "", [], 0
        while (patch := json.load(get(f"{url}patch?shown={shown}&breaks={breaks}&full=0")))["id"] != "end":
            if patch["id"] == shown and seen == [255, 0, 128] and not breaks:  # hidden, and black, during a reading
                self.put("patch", "0 0 0")
                breaks = 1
            if patch["id"] != shown and patch["id"] != "none":
                self.put("patch", " ".join(str(code / 255) for code in patch["rgb"]))
                shown, seen = patch["id"], [*seen, patch["rgb"][0]]
        self.assertEqual(seen[:4], [255, 0, 128, 128])
        self.assertRegex(process.stdout.read(), r"grey 50\.2 % .* 2\.40 +0\.00")
        self.assertIn("not full screen", process.stderr.read())
        self.assertEqual(self.listening("--demo", "measure", "--patterns=web:0")[1][-18:], url[-18:])

    def test_a_second_page_gets_no_patches_and_each_keeps_its_connection(self):
        process, url = self.listening("measure", "--patterns=web:0", f"--meter=command:{STAND_IN} meter", *QUICK.split())
        address = urllib.parse.urlsplit(url)
        pages = {name: http.client.HTTPConnection(address.netloc) for name in ("first", "second")}

        def poll(name, shown, breaks):
            pages[name].request("GET", f"{address.path}patch?shown={shown}&breaks={breaks}&full=1&page={name}&hidden=0")
            answer = pages[name].getresponse()
            self.assertFalse(answer.will_close)
            return json.load(answer)

        for page in pages.values():
            self.addCleanup(page.close)
        shown = ""
        while (patch := poll("first", shown, 1))["id"] != "end":
            self.assertEqual(poll("second", patch["id"], 2)["id"], "other")
            if patch["id"] not in (shown, "none"):
                self.put("patch", " ".join(str(code / 255) for code in patch["rgb"]))
                shown = patch["id"]
        self.assertIn("worst error         0.00", process.stdout.read())
        self.assertIn("a second pattern page is open", process.stderr.read())

    def test_only_the_page_needs_libmicrohttpd(self):
        self.put("libmicrohttpd.so.12", "not a library")
        self.env["LD_LIBRARY_PATH"] = str(self.home)
        self.assertEqual(self.dila("--demo get power").stdout, "on\n")
        self.assertIn("the pattern page needs libmicrohttpd", self.dila("--demo measure --patterns=web:0", 3).stderr)

    @outside
    def test_chromium_paints_and_confirms_each_patch(self):
        process, url = self.listening("--demo", "measure", "--patterns=web:0", "--points=3", "--gamut=bt709", "--settle=1")
        browser, ask = self.chromium()
        page = ask("Target.attachToTarget", targetId=ask("Target.createTarget", url=url)["targetId"], flatten=True)["sessionId"]
        painted = set()
        while process.poll() is None:
            look = "document.body.innerText + getComputedStyle(document.elementFromPoint(innerWidth / 2, innerHeight / 2)).backgroundColor"
            painted.add(ask("Runtime.evaluate", page, expression=look).get("result", {}).get("value"))
        ask("Browser.close")
        browser.wait(20)
        self.assertEqual(process.returncode, 0)
        self.assertLessEqual({f"rgb({codes})" for codes in ("0, 0, 0", "128, 128, 128", "255, 255, 255", "255, 0, 0", "0, 255, 255")}, painted)


class Files(Measuring):
    def test_report_is_one_page_with_a_chart_for_before_and_after(self):
        self.dila(f"report {SAMPLES}/survey.ti3 {SAMPLES}/survey.csv --output r.html")
        page = (self.home / "r.html").read_text()
        charts = [ElementTree.fromstring(svg) for svg in re.findall(r"(?s)<svg.*?</svg>", page)]
        self.assertEqual(len(charts), 8)
        self.assertNotRegex(page, r"src=|href=|url\(|<script")
        self.assertIn("<td>BT.1886, D65, BT.709</td><td>gamma 2.4, D65</td>", page)

    @outside
    def test_no_page_is_wider_than_a_phone(self):
        notes = "--client " + "W" * 90
        self.dila(f"--demo=NZ8 calibrate --gamut bt709 --patches colorchecker --output sdr.html {notes}")
        self.dila("--demo=NZ8 calibrate --eotf pq --source-peak 1000 --gamut bt2020 --patches saturation,colorchecker --output hdr.html")
        self.dila(f"report {SAMPLES}/snapshot-1.dila {SAMPLES}/snapshot-1-installation.dila --output room.html {notes}")
        browser, ask = self.chromium()
        for name in ("sdr", "hdr", "room"):
            page = ask("Target.attachToTarget", targetId=ask("Target.createTarget", url=f"file://{self.home}/{name}.html")["targetId"], flatten=True)["sessionId"]
            ask("Emulation.setDeviceMetricsOverride", page, width=390, height=800, deviceScaleFactor=1, mobile=True)
            look = "document.querySelector('footer') && document.documentElement.scrollWidth"
            until(lambda: ask("Runtime.evaluate", page, expression=look).get("result", {}).get("value"))
            self.assertEqual(ask("Runtime.evaluate", page, expression=look)["result"]["value"], 390, name)
        ask("Browser.close")
        browser.wait(20)

    @outside
    def test_the_manuals_recipe_makes_a_3d_lut(self):
        text = (Path(__file__).resolve().parents[2] / "docs/calibrator.md").read_text()
        recipe = re.search(r"(?s)```sh\n(targen.*?)```", text)[1]
        self.put("bin/dila", f"#!/bin/sh\nexec {DILA} --demo=NZ8 \"$@\"\n", 0o700)
        result = self.run_program(["sh", "-ec", recipe.replace("-qm -G", "-ql -r17 -G").replace("-qm", "-ql").replace("-f400", "-f100")])
        self.assertEqual(result.returncode, 0, result.stderr)
        rows = [line.split() for line in (self.home / "lut.cube").read_text().splitlines() if re.match(r" *[\d.]+ ", line)]
        self.assertEqual(len(rows), 17 ** 3)
        black, grey, white = (float(rows[index][1]) for index in (0, len(rows) // 2, -1))
        self.assertTrue(black < 0.01 and 0.42 < grey < 0.485 and white > 0.99, (black, grey, white))  # the demo's gamma is about 2

    def test_a_cube_of_21_steps_is_read_and_more_is_refused_by_the_manuals_limit(self):
        def bcs(steps):
            levels = [step / (steps - 1) for step in range(steps)]
            return "<builder_color_space><data>" + "".join(
                f"<patch><stimuli><red>{r}</red><green>{g}</green><blue>{b}</blue></stimuli><results><XYZ><X>{41 * r + 36 * g + 18 * b}</X>"
                f"<Y>{21 * r + 72 * g + 7 * b}</Y><Z>{2 * r + 12 * g + 95 * b}</Z></XYZ></results></patch>\n"
                for r in levels for g in levels for b in levels) + "</data></builder_color_space>"
        self.put("cube.bcs", bcs(21))
        self.dila("report cube.bcs --output r.html")
        self.assertIn("over 21 greys and 9240 colours", (self.home / "r.html").read_text())
        self.put("cube.bcs", bcs(22))
        self.assertIn("more than 10000", self.dila("report cube.bcs --output r.html", 2).stderr)
        self.put("p.csv", "10,20,30\n" * 100000)
        self.assertIn("9261", self.dila("--demo measure --patches p.csv", 2).stderr)

    def test_profiles_and_scripts_take_what_people_type(self):
        sim = self.sim("--model", "NZ8")
        notes = "word " * 100 + "end"
        self.put("patches", "10,20,30\n")
        self.put(".config/dila/config", f"[room] # the cinema\ntarget = {sim.target} # by cable\nclient = Flat #12\ncalibrator = A; B # and C\nnotes = {notes}\n"
                 "gamut = BT.709 ; wide enough\neotf = BT.1886\nwindow = 10%\npoints = 3\nsettle = 0 s\nluminance = 48 cd/m²\npatches = ~/patches\n"
                 f"meter = command:{STAND_IN} meter\npatterns = command:echo $DILA_R $DILA_G $DILA_B >patch\n")
        self.put("s", "measure ~/m.ti3; report ~/m.ti3 --output=~/r.html")
        self.dila("-p room run s")
        page = (self.home / "r.html").read_text()
        for text in ("<td>Flat #12</td>", "<td>A; B</td>", notes, "BT.1886, D65, BT.709", "a window of 10 %", "10/20/30 %"):
            self.assertIn(text, page)

    @outside
    def test_argyll_files_come_in_and_go_out(self):
        for command in ("targen -d3 -g17 -f60 chart", "fakeread /usr/share/color/argyll/ref/sRGB.icm chart"):
            self.assertEqual(self.run_program(command.split()).returncode, 0)
        self.dila("report chart.ti3 --output r.html")
        rows = self.dila("curve make --measured chart.ti3 --eotf srgb -").stdout.split()[1:]
        for index, *entries in (map(int, row.split(",")) for row in rows[16:]):
            self.assertLessEqual(max(abs(entry - index * 1023 / 255) for entry in entries), 3, index)
        self.dila(f"measure ours.ti3 --meter 'command:{STAND_IN} meter' {PATTERNS} --settle 0 --points 9 --gamut bt709")
        self.assertEqual(self.run_program("colprof -ql -aG ours".split()).returncode, 0)
        grey = self.run_program("xicclu -v0 -ff -ir -px ours.icc".split(), text="0.5 0.5 0.5\n").stdout.split()
        self.assertAlmostEqual(float(grey[1]), 0.5 ** 2.4, 2)


class Panel(Measuring):
    def test_live_bars_follow_the_gains(self):
        screen = self.screen("dila --demo=NZ8")
        screen.keys("9", "Space")
        screen.see(r"Green +─+┼█+─* +10\d\.\d %")
        screen.see(r"(?s)cd/m², aim \d.*Error \d+\.\d")
        screen.line(":set gain-green -150")
        screen.see(r"Green +─*█+┼─+ +[6-9]\d\.\d %")
        screen.keys("Space")
        screen.see("Nothing has been measured")

    def test_demo_is_calibrated_from_the_panel_after_a_bank_is_chosen(self):
        screen = self.screen("dila --demo=NZ8 --points 9")
        screen.line(":set gamma 2.4; set dynamic-control mode-1")
        screen.see("mode-1 ✓")
        screen.keys("9", "Down")
        screen.see(r"Gamma +2\.4")
        screen.keys("Enter")
        screen.see(r"(?s)Calibrate to BT.1886.*gamma is a preset.*laser dimming is on.*Start in Custom 1")
        screen.keys("Enter")
        screen.see(r"(?s)Error +█ measured.*Esc cancels")
        screen.see("writing the")
        screen.see("measuring grey")
        screen.see(r"mean error +\d+\.\d\d +0\.[0-3]")
        screen.keys("Escape")
        screen.see("Write the report")
        screen.keys("Enter")
        until(lambda: list(self.home.glob("report-*.html")))

    def test_run_shows_progress_and_cancel_puts_back(self):
        sim = self.sim("--model", "RS520")
        before = self.dila("snapshot -").stdout.split("\n\n", 1)[1]
        screen = self.screen(f"dila --meter 'command:{STAND_IN} meter' {PATTERNS} --points 5")
        screen.keys("9", "Down", "Enter")
        screen.see("Calibrate to BT.1886, D65")
        screen.keys("Enter")
        screen.see(r"measuring grey .* \d+ %, about \d+ s left  Esc cancels")
        until(sim.operations)
        screen.keys("Escape")
        screen.see("everything is back as it was")
        screen.keys("Escape", "q")
        screen.see("ready>")
        self.assertEqual(self.dila("snapshot -").stdout.split("\n\n", 1)[1], before)

    def test_readings_are_typed_into_the_screen(self):
        screen = self.screen("dila --demo")
        screen.line(":measure-with --meter manual --points 3 --settle 0; measure")
        for level, light in ((0, "0 0 0"), (50, "9 9.5 10.3"), (100, "47.5 50 54.5")):
            screen.see(f"X Y Z of grey {level} %")
            screen.keys(light, "Enter")
        screen.see(r"grey 50 % +9\.5000")
        screen.keys("Escape")
        screen.see("Error +█ measured")
        screen.keys("Enter")
        screen.see("X Y Z of grey 0 %")
        screen.keys("Escape")
        screen.see("✗ cancelled")
        self.assertNotIn("X Y Z", screen.text())


if __name__ == "__main__":
    main()
