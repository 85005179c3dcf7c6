"""The README, the manual and the shells' completion say what the programs do."""

import re
import shlex

from harness import TOP, Case, main, outside

PAGES = sorted(TOP.glob("man/*.[15]"))


def source(name):
    return (TOP / name).read_text()


def examples(path):
    """Each command that follows "$ " in a block, with the lines below it."""
    blocks = re.findall(r"(?ms)^(?:```console|\.Bd -literal)\n(.*?)^(?:```|\.Ed)$", path.read_text())
    return re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks).replace("\\&", ""))


class Manual(Case):
    def follow(self, path):
        """Whatever projector an example names, it gets the simulator. "..." stands for any text."""
        sim = self.sim()
        self.assertTrue(examples(path))
        for command, shown in examples(path):
            words = shlex.split(command)
            command = re.sub(r"-p [/\d]\S*", f"-p {sim.target}", command)
            if words[0] == "dila-sim":
                sim = self.sim(*words[1:-1])
            elif words[0] == "cat":
                self.put(words[1].removeprefix("~/"), shown.replace("192.168.0.2", sim.target))
            elif re.fullmatch(r"dila( --demo| -p \S+| --keymap \S+)*", command):
                self.screen(command).keys("q")
            elif not command.startswith("export DILA_PROJECTOR="):
                output = self.run_program(["sh", "-c", f"exec 2>&1; {command}"]).stdout
                pattern = re.escape(shown).replace(re.escape("...\n"), r"[\s\S]*").replace(re.escape("..."), ".*")
                self.assertRegex(output, rf"\A{pattern}\Z", command)

    def test_the_readme_shows_the_real_screen(self):
        screen = self.screen("dila --demo=NZ8")
        screen.keys("9", "Down", "Enter", "Enter")
        screen.see("measuring grey")
        screen.see("writing the")
        screen.see("mean error")
        screen.keys("Escape")
        screen.see("Write the report")
        screen.keys("Escape")
        screen.see("█ after")
        screen.keys("Down", "Down")
        shown = re.search(r"(?s)```screen\n(.*?)```", source("README.md"))[1]
        screen.see(re.escape(shown))

    @outside
    def test_man_pages_are_well_formed(self):
        self.assertEqual(len(PAGES), 5)
        # From their own folder, where mandoc finds the pages that they refer to.
        result = self.run_program(["env", "-C", str(TOP / "man"), "mandoc", "-Tlint", *(page.name for page in PAGES)])
        self.assertEqual((result.stdout, result.returncode), ("", 0))

    def test_every_verb_option_and_action_is_in_the_manual(self):
        def items(*names):
            return "\n".join(re.findall(r"(?m)^\.It .*", "".join(source(f"man/{name}") for name in names))).replace("Fl -", "--")

        verbs = self.dila("--complete ''").stdout.split()
        options = {option for verb in verbs for option in self.dila(f"--complete {verb} --").stdout.split()}
        actions = re.findall(r'\] =\s*\{"([a-z-]+)",', source("ui/input/actions.c"))
        usage = self.run_program(["dila-sim", "--help"]).stdout
        for names, text in ((verbs, items("dila.1", "dila-script.5")), (options, items("dila.1", "dila-script.5")),
                            (actions, items("dila-keymap.5")), (re.findall(r"--[a-z-]+", usage), items("dila-sim.1"))):
            self.assertGreater(len(names), 10)
            self.assertEqual([name for name in names if name not in text.split()], [])


# A test for each page, so that each starts with an empty home.
for page in (TOP / "README.md", TOP / "docs/installer.md", TOP / "docs/calibrator.md", *PAGES):
    setattr(Manual, "test_examples_in_" + re.sub(r"\W", "_", page.name), lambda self, path=page: self.follow(path))


class Completion(Case):
    LINES = [("dila sna", "dila snapshot"), ("dila get brightn", "dila get brightness"),
             ("dila --model RS45 set picture-mode st", "dila --model RS45 set picture-mode stage"),
             ("dila -p cin", "dila -p cinema"), ("dila -p cinema set picture-mode hl", "dila -p cinema set picture-mode hlg"),
             ("dila --theme=da", "dila --theme=dark-room"), ("dila set aspect 16:", "dila set aspect 16:9"), ("dila restore nig", "dila restore night.dila")]

    def check(self, shell):
        sim = self.sim()
        self.put(".config/dila/config", f"[cinema]\ntarget = {sim.target}\nmodel = NZ8\n")
        self.put("night.dila", "")
        screen = self.screen(shell, ready=r"(?m)^in>")
        for typed, completed in self.LINES:
            screen.keys(typed, "Tab", "@")
            screen.see(rf"(?m)^in> {re.escape(completed)} ?@")
            screen.keys("C-u")
        self.assertEqual(len(sim.log().splitlines()), 1)

    def test_a_setting_with_no_choices_offers_nothing(self):
        self.assertEqual(self.dila("--complete set user-name-1 ''").stdout, "")

    @outside
    def test_bash(self):
        self.put("rc", f". /usr/share/bash-completion/bash_completion; . {TOP}/completions/dila; PS1='in> '")
        self.check("bash --rcfile rc")

    @outside
    def test_zsh(self):
        self.put(".zshrc", f"fpath=({TOP}/completions $fpath); autoload compinit; compinit -u -D; bindkey -e; PS1='in> '")
        self.check("zsh -d")

    @outside
    def test_fish(self):
        self.put("rc", f"source {TOP}/completions/dila.fish; set fish_autosuggestion_enabled 0; function fish_prompt; echo -n 'in> '; end")
        self.check("fish --no-config -C 'source rc'")


if __name__ == "__main__":
    main()
