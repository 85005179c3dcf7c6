"""Random keys, clicks, resizes and link faults. DILA_SOAK is how many keys; DILA_SEED varies them."""

import os
import random

from harness import DILA, Case, Terminal, main

ARROWS = [b"\x1b[A", b"\x1b[B", b"\x1b[C", b"\x1b[D"]
NAMED = [b"\r", b"\t", b"\x7f", b"\x1b", b"\x12", b"\x1b[5~", b"\x1b[6~", b"\x1b[H", b"\x1b[F", b"\x1bOQ", b"y", b"n", b"o", b"w"]
# No slash: a file that the console is made to write must stay in the test's own folder.
LETTERS = [bytes([code]) for code in range(32, 127) if chr(code) not in "/~"]


class Soak(Case):
    def test_random_use_ends_cleanly(self):
        seed, keys = int(os.environ.get("DILA_SEED", "1")), int(os.environ.get("DILA_SOAK", "4000"))
        chance = random.Random(seed)
        for model, link in (("RS520", "--listen=127.0.0.1:0"), ("RS45", f"--pty={self.home}/tty")):
            sim = self.sim("--model", model, link, "--fault", f"random={seed}", "--warm-up", "0.1", "--cool-down", "0.1")
            # Quitting is left to Ctrl-C, and the finder is moved off the slash.
            self.put("map", "unbind global q\nbind global Ctrl-F find\n")
            terminal = Terminal(self, [DILA, "--keymap", "map", "--timeout", "0.1"])
            terminal.see(b"dila")
            for _ in range(keys // 2):
                kind = chance.random()
                if kind < 0.004:
                    terminal.resize(*chance.choice([(24, 80), (24, 80), (31, 97), (60, 200), (50, 131), (chance.randint(1, 30), chance.randint(1, 90))]))
                elif kind < 0.03:
                    terminal.type(b"\x1b[<0;%d;%dM" % (chance.randint(1, 90), chance.randint(1, 26)))
                elif kind < 0.035:
                    terminal.type(b"\x06")
                else:
                    terminal.type(chance.choice(ARROWS if kind < 0.35 else NAMED if kind < 0.65 else LETTERS))
                terminal.read(0.004)
                if terminal.process.poll() is not None:  # the console took "quit"
                    self.assertEqual(terminal.wait(), 0)
                    terminal = Terminal(self, [DILA, "--keymap", "map", "--timeout", "0.1"])
                    terminal.see(b"dila")
            terminal.read(1)
            terminal.type(b"\x03")
            self.assertEqual(terminal.wait(), 0)
            self.assertGreater(len(sim.frames()), 10)
            print(f"{model}: {len(sim.frames())} frames, {len(sim.operations())} operations")


if __name__ == "__main__":
    main()
