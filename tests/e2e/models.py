"""The screen follows the model and the window, and the NX and NZ series work from outside."""

import re
import socket
import subprocess

from harness import DILA, TOP, Case, main, until


class Screens(Case):
    def test_nx_and_nz_have_their_handset_their_words_and_nothing_unverified(self):
        for model, light in (("NX7", "Lamp"), ("NZ8", "Laser")):
            sim = self.sim("--model", model)
            screen = self.screen(size=(160, 50))
            screen.see(r"(?s)Setting memory.*C\.M\.D\..*Advanced menu.*F5 User 1.*F10 User 6")
            screen.see(f"{light} hours +412")
            for key, shown in (("2", "Installation 10 +LENS 10"), ("3", "Noise reduction +0"), ("4", "Tables, as read"), ("5", "Magenta +0"),
                               ("6", "Pixel V blue +0"), ("7", r"Firmware +\d\.00"), ("9", "Offset blue +─")):
                screen.keys(key)
                screen.see(shown)
                self.assertNotRegex(screen.text(), r"unverified|handset key|Memory \d" + ("|Lamp" if light == "Laser" else ""))
            screen.keys("s", "w", "I")
            sim.expect("21 89 01 52 43 37 33 46 34 0A", "21 89 01 52 43 37 33 46 30 0A", "21 89 01 52 43 37 33 30 38 0A")

    def test_name_box_stops_at_ten_and_a_silent_row_says_why(self):
        self.sim("--model", "NZ8")
        screen = self.screen()
        screen.line(":open lens-memory-name-2")
        screen.keys("Cinemascope2", "Enter")
        screen.see("lens-memory-name-2 Cinemascop ✓")
        screen.keys("3")
        screen.line(":select hdr-processing")
        screen.see("HDR processing +not while HDR is SDR")
        screen.keys("8")
        screen.see("(?s)set lens-memory-name-2 Cinemascop.*without polls")

    def test_row_of_plus_and_minus_keys_counts_and_is_not_passed_over_by_undo(self):
        sim, screen = self.sim("--model", "RS45"), self.screen()
        screen.line(":set contrast 9")
        screen.keys("3")
        screen.line(":select sharpness")
        screen.see("▸ Sharpness")
        for count in (1, 2):
            screen.keys("Right")
            screen.see(rf"Sharpness .*\+{count} so far")
        screen.keys("u")
        screen.see("sharpness-plus cannot be undone; undo again takes back contrast")
        self.assertEqual(len(sim.operations()), 3)

    def test_recording_starts_in_its_own_place(self):
        self.sim("--model", "RS520")
        screen = self.screen()
        screen.line(":record r; set color-temp 7500k")
        screen.see("7500k ✓")
        screen.keys("R")
        screen.see("recorded 1 ")
        self.dila("set picture-mode cinema")
        self.dila("run r")
        self.assertEqual(self.dila("run -", text="set picture-mode cinema; get color-temp").stdout, "6500k\n")

    def test_prompt_completes_for_the_model_from_the_start(self):
        sim = self.sim("--model", "NZ8")
        screen = self.screen("dila shell", ready="dila>")
        sim.wait_for("connection closed")
        screen.keys("set installation-m", "Tab", "@")
        screen.see("set installation-mode @")
        screen.keys("C-u", "set picture-mode sta", "Tab", "@")
        screen.see("set picture-mode sta@")

    def test_laser_power_is_not_shown_before_its_firmware(self):
        self.sim("--model", "NZ8", "--firmware", "0200PJ")
        screen = self.screen()
        screen.keys("3")
        screen.see(r"Laser level +Low.*\n.*Dynamic control")

    def test_gamma_plot_has_a_scale_that_grows_and_shows_gamma_per_point(self):
        self.sim("--model", "RS520")
        self.dila("curve make --gamma 2.6 c")
        self.dila("curve put c")
        screen = self.screen(size=(160, 50))
        screen.keys("4")
        screen.see(r"(?s)Light % .* 100┤.* 90┤.* 0┤.*0 % +10 +20")
        screen.line(":select plot; change up")
        screen.see(r"2\.6┤ +[⠀-⣿]{20}")

    def test_wide_status_bar_follows_the_signal_with_the_same_polls_as_a_narrow_one(self):
        asked = []
        for size, shown in (((80, 24), "Signal OK │ DLA"), ((160, 24), "Signal OK │ 1080p 24 │ SDR │ Natural │ DLA")):
            sim = self.sim("--model", "NZ8")
            screen = self.screen(size=size)
            screen.see("412 h")
            screen.keys("8")
            screen.see(shown)
            start = len(sim.log())
            until(lambda: sim.log()[start:].count("get power") >= 4)
            asked.append(re.findall(r"get ([a-z-]+)", "".join(sim.log()[start:].split("get power")[1:3])))
        self.assertCountEqual(*asked)
        self.sim("--model", "NZ8", "--fault", "mode-change=30")
        self.screen(size=(160, 24)).see(r"│ 4K \S+ 24 │ SMPTE ST 2084 │ HDR10 │")


class Watching(Case):
    def test_command_gets_values_in_its_environment_and_the_link_to_itself(self):
        self.sim("--model", "NZ8")
        command = 'echo "$DILA_NAME:$DILA_PREVIOUS:$DILA_VALUE:$(dila get power)" >>log; exit 3'
        process = self.start([DILA, "watch", "user-name-1", "--exec", command], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        process.stdout.readline()
        for name in ("$(touch x)", "b"):
            self.dila(f"set user-name-1 '{name}'")
            self.assertIn("ended with status 3", process.stderr.readline())
        self.assertEqual((self.home / "log").read_text(), "user-name-1:USER 1:$(touch x):on\nuser-name-1:$(touch x):b:on\n")
        self.assertFalse((self.home / "x").exists())

    def test_example_follows_the_content_through_a_lost_link(self):
        sim = self.sim("--model", "NZ8", "--fault", "unplug=5,mode-change=9")
        self.start([str(TOP / "examples/follow-content.dila")], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        sim.wait_for("set picture-mode frame-adapt-hdr")

    def test_watch_lives_through_standby(self):
        self.sim("--model", "NZ8", "--warm-up", "0.1", "--cool-down", "0.1")
        process = self.start([DILA, "watch", "power", "contrast", "--exec", "echo $DILA_NAME=$DILA_VALUE"], stdout=subprocess.PIPE, text=True)
        process.stdout.readline()
        for command, line in (("set power standby", "power=standby\n"), ("set power on", "power=on\n"), ("set contrast 3", "contrast=3\n")):
            self.dila(command)
            self.assertIn(line, iter(process.stdout.readline, ""))


class Simulator(Case):
    def test_password_may_be_padded_or_not(self):
        sim = self.sim("--model", "NZ7", DILA_SIM_PASSWORD="12345678")
        for password, answer in ((b"12345678", b"PJACK"), (b"12345678\0\0", b"PJACK"), (b"12345678" + bytes(8), b"PJACK"), (b"1234567\0\0\0", b"PJNAK")):
            until(lambda: sim.log().count("opened") == sim.log().count("closed"), sim.log)
            with socket.create_connection(("127.0.0.1", int(sim.target.split(":")[1])), 20) as peer:
                self.assertEqual(peer.recv(5), b"PJ_OK")
                peer.sendall(b"PJREQ_" + password)
                self.assertEqual(peer.recv(5), answer)

    def test_discovery_answer_has_every_header(self):
        sim = self.sim("--model", "NZ8")
        with socket.socket(type=socket.SOCK_DGRAM) as peer:
            peer.settimeout(20)
            peer.sendto(b'SEARCH * SDDP/1.0\r\nHost: "127.0.0.1:1"\r\n', ("127.0.0.1", int(sim.target.split(":")[1])))
            headers = re.findall(r'(\S+): "[^"]+"\r\n', peer.recv(2048).decode())
        self.assertLessEqual({"Type", "Manufacturer", "Primary-Proxy", "Model", "Host"}, set(headers))


if __name__ == "__main__":
    main()
