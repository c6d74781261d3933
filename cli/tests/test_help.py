"""The man page and shell completion, in the real man and the real shells."""

import os
import pty
import re
import select
import subprocess

from harness import BUILD, CommandTest

ENVIRONMENT = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}", "LC_ALL": "C.UTF-8", "TERM": "dumb"}


def unspaced(text):
    return re.sub(r"\s", "", text)


class Help(CommandTest):
    def commands(self):
        return re.findall(r"^  ([a-z]+)  ", self.gepp("--help").stdout, re.M)

    def test_the_man_page_has_every_line_of_help(self):
        done = subprocess.run(["man", "--warnings=w", "-l", "-"], input=self.gepp("manual").stdout, env=ENVIRONMENT,
                              capture_output=True, text=True, check=True)
        self.assertEqual(done.stderr, "")
        self.assertGreater(len(self.commands()), 12)
        for command in self.commands():
            section = unspaced(re.search(rf"^   gepp {command}\n(.*?)\n {{0,3}}\S", done.stdout, re.M | re.S)[1])
            for line in self.gepp(command, "--help").stdout.splitlines():
                if re.match(r"Usage:|Options:|Positionals:|  (-h|--json|--threads)\b", line):
                    continue
                line = re.sub(r"^  (files?|ensemble|law|shell) | REQUIRED", "", line)
                self.assertIn(unspaced(line), section, command)

    def test_it_offers_what_help_lists(self):
        def offered(line):
            return self.gepp("--complete", *line.split(" ")).stdout.split()

        self.assertEqual(offered(""), self.commands())
        for command in self.commands():
            flags = re.findall(r"^  (?:-.,)?(--[A-Za-z-]+)", self.gepp(command, "--help").stdout, re.M)
            self.assertEqual(sorted(offered(f"{command} -")), sorted(flags))
        for line, words in [
            ("--v", "--version"),
            ("sample -n 4 --growth haar-s", "haar-so haar-su"),
            ("sample goe g", ""),
            ("sample pl --xi ", "uniform disk rademacher normal cauchy"),
            ("sample pl --model = m", "max-movement"),
            ("check --ties =", "first any"),
            ("check --type c", "c32 c64"),
            ("check --base ", "0 1"),
            ("fit counts.txt --law s", "stirling stirling-swaps"),
            ("lu ", ""),
            ("sample --shard ", ""),
            ("nonsense ", ""),
        ]:
            self.assertEqual(offered(line), words.split(), line)

    def press_tab(self, shell, setup):
        """Types into the shell at a terminal. Each command runs only if the tabs made it whole."""
        self.write("a matrix.txt", "[1 2; 3 4]")
        terminal, theirs = pty.openpty()
        self.addCleanup(os.close, terminal)
        process = subprocess.Popen(shell, stdin=theirs, stdout=theirs, stderr=theirs, cwd=self.folder,
                                   env={**ENVIRONMENT, "HOME": str(self.folder)}, start_new_session=True)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        os.close(theirs)
        seen = ""
        for keys, answer in [(f"{setup}; gepp --version\n", r"gepp \d+\."),
                             ("gepp sam\twilk\t-n 3 --ari\tcer\t--js\t\n", '"arithmetic":"certified"'),
                             ("gepp lu a\t --json\n", r'"ipiv":\[2,2\]')]:
            os.write(terminal, keys.encode())
            while not re.search(answer, seen):
                self.assertTrue(select.select([terminal], [], [], 60)[0], seen)
                seen += os.read(terminal, 4096).decode(errors="replace")

    def test_bash(self):
        self.press_tab(["bash", "--norc"], "source <(gepp completion bash)")

    def test_zsh(self):
        self.press_tab(["zsh", "-f"], "autoload compinit; compinit -u; source <(gepp completion zsh)")

    def test_fish(self):
        for line, word in ("sample wilk", "wilkinson"), ("lu a", "a.txt"), ("sample goe --rule ", "abs1\nmodulus"):
            self.write("a.txt", "")
            done = subprocess.run(["fish", "-N", "-c", f"gepp completion fish | source; complete -C 'gepp {line}'"],
                                  env={**ENVIRONMENT, "HOME": str(self.folder)}, cwd=self.folder, capture_output=True,
                                  text=True, check=True)
            self.assertEqual(done.stdout, word + "\n")
