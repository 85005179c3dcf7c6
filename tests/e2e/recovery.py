"""Real kills and hang-ups, at the shell and in the full screen."""

import json
import os
import re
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

    def kill_a_restore(self, sim, *words):
        process = self.start([DILA, *words, "restore", "good"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.await_writes(sim, 4)
        process.kill()
        process.wait()

    def test_record_is_found_however_the_port_is_spelled_and_named_where_it_may_be_another(self):
        sim = self.changed("--model", "NZ8", f"--pty={self.home}/by-id", "--fault", "mute=mac-address")
        self.kill_a_restore(sim)
        self.assertIn("everything is as it was", self.dila(f"-p {os.readlink(sim.target)} recover").stderr)
        self.kill_a_restore(sim)
        self.changed("--model", "NZ8", "--fault", "mute=mac-address")
        record = re.search(r'"dila recover (\S+)"', self.dila("recover", 1).stderr)[1]
        self.assertIn(record, self.dila("get contrast").stderr)
        self.dila("recover --keep", 1)
        self.dila(f"recover {record}")
        self.assertFalse(os.path.exists(record))

    def test_suspended_job_is_named_and_not_waited_for_for_ever(self):
        sim = self.changed("--model", "NZ8")
        process = self.start([DILA, "restore", "good"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, process_group=0)
        self.await_writes(sim, 4)
        process.send_signal(signal.SIGTSTP)
        self.addCleanup(process.send_signal, signal.SIGCONT)
        sim.wait_for("connection closed")
        self.assertIn(f"the restore that another dila is running (process {process.pid})", self.dila("set tint 1 --timeout 1", 3).stderr)
        process.send_signal(signal.SIGCONT)
        self.assertEqual(process.wait(60), 0)

    def test_job_through_serve_has_the_projector_to_itself_with_no_mac_to_go_by(self):
        sim = self.changed("--model", "NZ8", "--fault", "mute=mac-address")
        server = self.start([DILA, "serve", "0"], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        port = re.search(r":(\d+)$", server.stderr.readline())[1]
        first = self.start([DILA, "-p", f"localhost:{port}", "snapshot", "--all-modes", "all"], stderr=subprocess.DEVNULL)
        self.await_writes(sim, 1)
        self.assertIn(f"waiting for the snapshot that another dila is running (process {first.pid})", self.dila("restore good").stderr)
        self.assertEqual(first.wait(60), 0)
        self.assertNotIn("contrast 2", (self.home / "all").read_text())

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
