"""Strings for control systems, checked against the protocol notes and against LIRC and ir-ctl."""

import csv
import os
import struct
import tty

from harness import BUILD, Case, main, outside

MENU = ("0000 006D 0001 0011 0141 00A0 0014 003C 0014 003C 0014 0014 0014 0014 0014 003C 0014 003C 0014 003C 0014 0014 "
        "0014 0014 0014 003C 0014 003C 0014 003C 0014 0014 0014 003C 0014 0014 0014 0014 0014 02E6")


class Export(Case):
    def pulses(self, line):
        """Microseconds, without the last gap."""
        words = [int(word, 16) for word in self.dila(f"export --format pronto --model X30 {line}").stdout.split()]
        return [cycles * words[1] * 0.241246 for cycles in words[4:-1]]

    def assert_same_signal(self, ours, theirs):
        self.assertEqual(len(ours), len(theirs))
        for mine, other in zip(ours, theirs):
            self.assertAlmostEqual(mine / other, 1, delta=0.02)

    def test_published_examples_come_out_exactly(self):
        for line, text in [("hex set power on", "21 89 01 50 57 31 0A"), ("hex get brightness", "3F 89 01 50 4D 42 52 0A"),
                           ("crestron set power on", r"\x21\x89\x01\x50\x57\x31\x0A\r"),
                           ("amx set power on", 'SEND_STRING dvProj, "$21, $89, $01, $50, $57, $31, $0A"'), ("pronto press menu", MENU)]:
            self.assertEqual(self.dila(f"export --model X30 --format {line}").stdout, text + "\n")

    def test_infrared_uses_the_key_of_a_command_or_says_there_is_none(self):
        self.assertEqual(self.pulses("set picture-mode film"), self.pulses("press picture-mode-film"))
        self.assertIn("no handset key", self.dila("export --model X30 --format lirc set contrast 3", 5).stderr)

    @outside
    def test_ir_ctl_encodes_the_same_signal(self):
        master, device = os.openpty()
        self.addCleanup(os.close, master)
        self.addCleanup(os.close, device)
        tty.setraw(device)
        for line, code in [("press menu", "0x732e"), ("press power-on --remote-code b", "0x6305"), ("press 3d-format-cycle", "0x73d6")]:
            result = self.run_program(["ir-ctl", "-d", os.ttyname(device), "-S", f"jvc:{code}"], env={"LD_PRELOAD": f"{BUILD}/tests/e2e/devices.so"})
            self.assertEqual(result.returncode, 0, result.stderr)
            self.assert_same_signal(self.pulses(line), [pulse for (pulse,) in struct.iter_unpack("I", os.read(master, 4096))])

    @outside
    def test_lirc_reads_the_whole_list_and_sends_the_same_signal(self):
        for code in "ab":
            self.put("lircd.conf", self.dila(f"export --model X30 --format lirc --remote-code {code}").stdout)
            for key in ("menu", "offset-blue-minus"):
                result = self.run_program(["irsimsend", "-k", key, "-c", "1", "lircd.conf"])
                self.assertEqual(result.returncode, 0, result.stderr)
                times = [int(line.split()[1]) for line in (self.home / "simsend.out").read_text().splitlines()]
                self.assert_same_signal(self.pulses(f"press {key} --remote-code {code}"), times[:35])

    def test_csv_is_a_table_with_no_formula(self):
        rows = list(csv.DictReader(self.dila("export --model NX7 --format csv").stdout.splitlines()))
        self.assertIn({"command": "set hdr-level -2", "support": "supported", "hex": "21 89 01 50 4D 48 4C 31 0A", "pronto": ""}, rows)
        self.assertEqual([cell for row in rows for cell in row.values() if cell.startswith(tuple("=+-@"))], [])
        row = next(csv.reader([self.dila("""export --model NX7 --format csv set user-name-1 '=a,"b'""").stdout]))
        self.assertEqual(row[0], 'set user-name-1 =a,"b')

    def test_explain(self):
        self.assertEqual(self.dila(r"raw --explain '\x21\x89\x01\x50\x57\x31\x0A\r'").stdout, "set power on\n")
        self.assertEqual(self.dila("raw --explain 21 89 01 50 4D 50 4D 30 0A").stdout,
                         "set picture-mode cinema-1  # on hd350 hd550\nset picture-mode film  # on x3\n")
        self.assertIn("power is cooling", self.dila("raw --explain 40 89 01 50 57 32 0A").stdout)
        self.assertIn("dangerous", self.dila("raw --explain 21 89 01 53 53 30 0A").stdout)
        self.assertIn("ends with 0A", self.dila("""raw --explain 'SEND_STRING dvProj, "$21, $89, $01, $50, $57, $31"'""", 2).stderr)
        self.assertIn("not in the catalogue", self.dila("raw --explain 21 89 01 50 57 39 0A", 2).stderr)


if __name__ == "__main__":
    main()
