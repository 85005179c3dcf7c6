"""Real kills and hang-ups, at the shell and in the full screen."""

import json
import os
import signal
import subprocess

from harness import DILA, Case, Terminal, main, until

def snapshot(model, contrast, lamp):
    return f"dila-snapshot 1\nmodel {model}\npicture-mode natural\ncontrast {contrast}\n" + "".join(
        f"[picture-mode {mode}]\ncontrast {contrast}\nbrightness {contrast}\nlamp-power {lamp}\n" for mode in ("cinema", "user-1", "user-2"))


class Death(Case):
    def changed(self, *arguments):
        """A projector that is no longer as the file "good" has it, but as "changed" has."""
        sim = self.sim("--latency", "5", *arguments)
        self.put("good", snapshot(arguments[1], 2, "high"))
        self.put("changed", snapshot(arguments[1], 0, "low" if arguments[1] == "NZ8" else "normal"))
        return sim

    def await_writes(self, sim, count):
        before = len(sim.operations())
        until(lambda: len(sim.operations()) >= before + count)

    def test_screen_that_is_killed_offers_recovery_at_its_next_start(self):
        for arguments in (("--model", "NZ8"), ("--model", "RS520", "--pty")):
            sim = self.changed(*arguments)
            screen = self.screen(f"sh -c 'echo $$ >pid; exec {DILA}'; reset")
            screen.line(":restore good")
            screen.keys("y")
            self.await_writes(sim, 4)
            os.kill(int((self.home / "pid").read_text()), signal.SIGKILL)
            self.assertIn("did not finish", self.dila("get power").stderr)
            screen = self.screen(ready="the restore of .* did not fin")
            screen.keys("Enter")
            screen.see("recovered: . put back, and everything is as it was")
            screen.keys("q")
            screen.see("ready>")
            self.assertNotIn("recover", self.dila("diff --all-modes changed").stderr)

    def test_hang_up_ends_no_job_and_the_next_start_says_how_it_went(self):
        sim = self.changed("--model", "NZ8")
        for command, keys in (([DILA, "restore", "good"], b""), ([DILA], b":restore changed\ry")):
            terminal = Terminal(self, command)
            if keys:
                terminal.see(b"Signal OK")
                terminal.type(keys)
            before = len(sim.operations())
            until(lambda: terminal.read() is None or len(sim.operations()) > before)
            terminal.hang_up()
            self.assertEqual(terminal.process.wait(60), -signal.SIGHUP)
            name = "changed" if keys else "good"
            self.assertRegex(self.dila(f"diff --all-modes {name}").stderr, rf'the state before is in .*\n.*"restore {name}" went on after a hang-up, .* ended well')
            self.assertEqual(self.dila("get power").stderr, "")

    def test_sigterm_puts_a_restore_back(self):
        sim = self.changed("--model", "NZ8")
        process = self.start([DILA, "restore", "good"], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        self.await_writes(sim, 4)
        process.terminate()
        self.assertIn("everything is back as it was", process.stderr.read())
        self.assertNotIn("recover", self.dila("diff --all-modes changed").stderr)

    def test_restores_started_together_take_turns_and_keep_a_backup_each(self):
        self.changed("--model", "NZ8")
        processes = [self.start([DILA, "restore", "good"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) for _ in range(4)]
        self.assertEqual([process.wait(60) for process in processes], [0] * 4)
        backups = json.loads(self.dila("list backups --json").stdout)
        self.assertEqual([backup["projector"][-17:] for backup in backups], ["-NZ8-020000000001"] * 4)
        screen = self.screen()
        screen.keys("7")
        screen.see("020000000001")
        screen.line(":select restore; open")
        screen.see(r"(?s)A file.*(before restore.*){4}")


if __name__ == "__main__":
    main()
