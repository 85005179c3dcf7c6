"""Types keys into the full screen in tmux, and checks both the screen and the bytes sent."""

from harness import Case, main


def key(code):
    return "21 89 01 52 43 37 33 " + " ".join(f"{ord(digit):02X}" for digit in code) + " 0A"


class Remote(Case):
    def test_starts_with_the_status_and_sends_nothing_but_enquiries(self):
        for link, name in (("--listen=127.0.0.1:0", "LAN"), ("--pty", "RS-232")):
            sim = self.sim(link)
            self.screen().see(f"● On │ HDMI 1 │ Signal OK │ DLA-X30/RS45 │ {name}")
            self.assertEqual(sim.operations(), [])

    def test_handset_keys_go_out_in_order(self):
        sim, screen = self.sim("--latency", "100"), self.screen()
        screen.tmux("send-keys", "m", "Down", "Down", "Down", "Right", "Enter", "BSpace", "F2")
        sim.expect(*map(key, ["2E", "02", "02", "02", "34", "2F", "03"]), "21 89 01 49 50 37 0A")
        screen.see("input hdmi2 ✓")
        screen.see("│ HDMI 2 │")

    def test_handset_has_the_buttons_of_the_model_and_takes_clicks(self):
        sim, screen = self.sim("--model", "HD750", "--pty"), self.screen()
        screen.see(r"\[F Cine. 1\]")
        self.assertNotIn("Mem", screen.text())
        screen.tmux("send-keys", "-l", "\x1b[<0;5;12M")
        sim.expect(key("2E"))

    def test_standby_asks_first(self):
        sim, screen = self.sim(), self.screen()
        screen.keys("O")
        screen.see("standby\\?")
        screen.keys("n", "O", "y")
        screen.see("Cooling")
        sim.expect("21 89 01 50 57 30 0A")

    def test_key_maps(self):
        sim = self.sim()
        self.put(".config/dila/keymap", "bind global F5 set picture-mode film; set lamp-power high\nbind global z press menu\n")
        screen = self.screen("dila --keymap vi")
        screen.see(r"\[z Menu\] +\[j ▼\]")
        screen.keys("k", "F5", "?")
        screen.see("k +button up +press up")
        sim.expect(key("01"), "21 89 01 50 4D 50 4D 30 30 0A", "21 89 01 50 4D 4C 50 31 0A")
        sim = self.sim()
        self.screen("dila --keymap numpad").keys("8", "5", "9", "4")
        sim.expect(key("01"), key("2F"), key("44"))

    def test_bad_key_map_line_names_its_place(self):
        for line, hint in [("bind pictur x quit", '"picture"'), ("bind global PagUp quit", '"PageUp"'), ("bind global x qiut", '"quit"'),
                           ("bind global x set picture-mode natral", '"natural"'), ("bind global x panel lenz", '"lens"')]:
            self.put("map", f"# mine\n{line}\n")
            self.assertRegex(self.dila("--demo --keymap map", 2).stderr, f"map:2: .*did you mean {hint}")

    def test_finder_and_console(self):
        sim, screen = self.sim(), self.screen()
        screen.keys("/", "shut cl", "Enter", "/", "lamp", "Enter", "Down", "Enter", ":", "set pic", "Tab", "Tab")
        screen.see("animation +cinema +film")
        screen.keys("st", "Tab", "Enter", ":", "Up")
        screen.see(":set picture-mode stage")
        sim.expect(key("19"), "21 89 01 50 4D 4C 50 31 0A", "21 89 01 50 4D 50 4D 30 34 0A")

    def test_start_screen_opens_nothing_until_asked(self):
        sim = self.sim("--model", "RS520")
        self.put(".config/dila/config", f"[cinema]\ntarget = {sim.target}\n")
        screen = self.screen(f"DILA_PROJECTOR= DILA_DISCOVER={sim.target} dila", ready="Which projector")
        self.assertEqual(len(sim.log().splitlines()), 1)
        screen.keys("s", "e", "a", "r", "Enter")
        screen.see("1 found")
        screen.keys("C-u")
        screen.see("127.0.0.1 +found: DLA-X770R")
        screen.keys("c", "i", "n", "e", "Enter")
        screen.see("RS520 │ LAN cinema")

    def test_start_screen_with_no_config_opens_the_demo(self):
        screen = self.screen(ready="Which projector")
        screen.keys(*"demo", "Enter")
        screen.see("RS45 │ Demo")

    def test_password_is_asked_for_and_not_shown(self):
        self.sim("--model", "NZ900", DILA_SIM_PASSWORD="secret12")
        screen = self.screen(ready="Projector password")
        screen.keys(*"secret12")
        self.assertNotIn("secret", screen.text())
        screen.keys("Enter")
        screen.see("Signal OK │ DLA-NZ900")

    def test_keys_answer_while_the_projector_is_silent_and_are_not_sent_later(self):
        sim = self.sim("--fault", "silent")
        screen = self.screen(ready="Power \\?")
        screen.keys("m", "8")
        screen.see("─ Log ─")
        screen.see("✗ no answer")
        screen.keys("i")
        screen.see("not sent")
        self.assertEqual(sim.operations(), [])

    def test_it_reconnects_by_itself(self):
        self.sim(f"--pty={self.home}/tty", "--fault", "unplug=25")
        screen = self.screen()
        screen.see("On~ .*✗ no link")
        screen.see("● On │ HDMI 1 │ Signal OK │ DLA-X30/RS45 │ RS-232")


class Panels(Case):
    def test_every_panel_draws_on_every_series(self):
        for model in ("HD350", "HD950", "X7", "X70R", "X35", "X500R", "RS600", "Z1", "NX9", "NZ8", "NZ900", "NZ500"):
            self.sim("--model", model, "--unverified")
            screen = self.screen()
            for number, title in enumerate(["Lens", "Picture", "Gamma", "Color", "Mask", "Setup"], 2):
                screen.keys(str(number))
                screen.see(f"(?s)─ {title} ─.*▸")
            screen.keys("q")
            screen.see("ready>")

    def test_numbers_undo_and_flip(self):
        sim, screen = self.sim(), self.screen()
        screen.keys("3", "Down", "Down", "Down")
        screen.see("▸ Contrast .* 0 ")
        for keys, shown in [(["M", "Right"], r"\+1 "), (["Enter", "-", "7", "Enter"], "-7 "), (["u"], r"\+1 "), (["C-r"], "-7 "),
                            (["x"], " 0 "), (["x"], "-7 "), (["C"], " 0 "), (["f", "Left"], "-5 ")]:
            screen.keys(*keys)
            screen.see("▸ Contrast .*" + shown)
        self.assertEqual(sim.operations()[-1], "21 89 01 50 4D 43 4E 46 46 46 42 0A")

    def test_held_key_sends_the_newest_value(self):
        sim, screen = self.sim("--latency", "100"), self.screen()
        screen.keys("3", "Down", "Down", "Down")
        screen.see("▸ Contrast .* 0 ")
        screen.tmux("send-keys", *["Right"] * 20)
        screen.see(r"Contrast .*\+20 ")
        self.assertLessEqual(len(sim.operations()), 3)

    def test_unconfirmed_values_look_different(self):
        self.sim("--model", "HD750")
        screen = self.screen()
        screen.keys("3")
        screen.see(r"Picture mode +◂ \? ▸")
        screen.keys("S")
        screen.see("Picture mode +◂ Stage» ▸")
        screen.see(r"Contrast .* by handset key")
        self.sim("--model", "NZ800", "--documented")
        screen = self.screen()
        screen.keys("3")
        screen.see(r"Contrast .* unverified key")
        self.sim("--fault", "no-signal")
        screen = self.screen(ready="No signal")
        screen.see(r"(?s)Picture mode +\?.*Lamp hours +412 h")

    def test_lens_memories_are_saved_named_and_recalled(self):
        sim, screen = self.sim("--model", "RS520", "--fault", "slow-lens=2"), self.screen()
        screen.keys("2", "Up")
        screen.see("Shift V 1 up")
        screen.keys(*"......", "Enter", "Down", "Enter")
        screen.see("Overwrite lens memory 2")
        screen.keys("y", "Enter", "End", "Enter", *"Scope", "Enter")
        screen.see("Memory 2 +Scope +saved")
        screen.keys("Enter", "Enter")
        screen.see("setting lens-memory 2… +1 s")
        screen.see("Shift V 0")
        sim.expect("21 89 01 49 4E 31 55 0A", "21 89 01 49 4E 4D 53 31 0A", "21 89 01 49 4E 4D 32 53 63 6F 70 65 20 20 20 20 20 0A", "21 89 01 49 4E 4D 4C 31 0A")

    def test_mask_offers_a_custom_one_and_moves_a_pair(self):
        sim, screen = self.sim("--model", "RS520"), self.screen()
        screen.keys("6", *["Down"] * 5, "Right")
        screen.see("needs a custom mask")
        screen.keys("y")
        screen.see(r"(?s)Mask +Custom 1 .*left \+ right +1 and 1 ")
        sim.expect("21 89 01 49 53 4D 41 30 0A", "21 89 01 49 53 4D 4C 30 30 30 31 0A", "21 89 01 49 53 4D 52 30 30 30 31 0A")
        screen.keys("Enter", "40", "Enter")
        screen.see("40 and 40 ")
        for shown in ("1 and 1 ", "0 and 0 "):
            screen.keys("u")
            screen.see(shown)

    def test_grid_and_curve_are_edited_then_written_once(self):
        sim, screen = self.sim("--model", "RS520"), self.screen()
        screen.keys("6", "End", "Enter")
        screen.see("Row 6, column 6")
        screen.keys("+", "+", "Left", "Tab", "-", "w", "y")
        screen.see("the old table is in")
        screen.keys("Escape", "4")
        screen.see("Tables, as read")
        screen.keys("Down", "Down", "Enter", "Tab", "Up", "Up", "Up")
        screen.see("Point 136 +▸R 549")
        screen.keys("w", "y")
        screen.see("written and verified")
        sim.expect("21 89 01 50 42 0A", "21 89 01 50 4D 44 52 0A")
        screen.keys("Escape", "q")
        screen.see("ready>")
        self.assertIn("\n136,549,546,546\n", self.dila("curve get -").stdout)
        self.assertEqual(self.dila("get alignment-blue").stdout.split()[118:122], ["0", "-1", "2", "0"])

    def test_long_work_shows_progress_and_can_be_cancelled(self):
        self.sim("--model", "RS520", "--latency", "20")
        screen = self.screen()
        screen.line(":snapshot --all-modes s")
        screen.see(r"reading \[picture-mode .* \d+ %, about \d+ s left  Esc cancels")
        screen.keys("Escape")
        screen.see("✗ cancelled")
        screen.see("Picture mode +Natural ")
        self.assertFalse((self.home / "s").exists())

    def test_calibration_is_saved_compared_and_restored_from_the_screen(self):
        sim = self.sim("--model", "RS520")
        screen, old = self.screen(), self.put("night", "an older calibration")
        screen.keys("/", "snapshot", "Enter", "nig", "Tab", "Enter")
        screen.see(r"Replace night\?")
        self.assertEqual(old.read_text(), "an older calibration")
        screen.keys("y")
        screen.see("saved .* values in night")
        screen.line(":set contrast 9")
        screen.see("contrast 9 ✓")
        screen.keys("7")
        screen.line(":select compare")
        screen.see("▸ Compare")
        screen.keys("Enter", "nig", "Tab", "Enter")
        screen.see("contrast: 0 in night, 9 in the projector")
        screen.keys("Escape", "Down", "Enter", "nig", "Tab", "Enter", "y")
        screen.see("1 written")
        self.assertEqual(sim.operations()[-1], "21 89 01 50 4D 43 4E 30 30 30 30 0A")

    def test_quitting_on_the_marked_state_brings_the_present_back(self):
        self.sim()
        screen = self.screen()
        screen.line(":mark; set contrast 9; flip")
        screen.see("A: marked")
        screen.keys("q")
        screen.see("ready>")
        self.assertEqual(self.dila("get contrast").stdout, "9\n")

    def test_recording_replays_as_the_same_operations(self):
        sim, screen = self.sim(), self.screen()
        screen.keys("R", "m", "C", "3", "Down", "Down", "Down")
        screen.see("(?s)Cinema.*▸ Contrast .* 0 ")
        screen.keys("Right", "E", "u")
        screen.see("undone")
        screen.keys("R")
        recorded = sim.operations()
        (path,) = self.home.glob(".local/state/dila/recording-*")
        self.assertEqual(path.read_text().splitlines()[2:], ["press menu", "set picture-mode cinema", "set contrast 1", "expect contrast 1", "set contrast 0"])
        screen.keys("P")
        sim.expect(*recorded * 2)

    def test_log_shows_frames_with_their_meaning(self):
        self.sim()
        screen = self.screen(size=(120, 30))
        screen.keys("m", "8", "Enter")
        screen.see(r"\d > 21 89 01 52 43 37 33 32 45 0A +press menu")


if __name__ == "__main__":
    main()
