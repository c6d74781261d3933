"""Runs that meet at one file, and what a killed run leaves."""

import os
from pathlib import Path

from harness import BUILD, PORTABLE, CommandTest

ENDLESS = "sample ginibre -n 100 --threads 1 --trials 1e15"
SHORT = "sample ginibre -n 4 --trials 9"
NFS = {"env": {**os.environ, "LD_PRELOAD": str(BUILD / "cli/tests/libas-on-nfs.so")}}


class Locks(CommandTest):
    def start_endless(self, flags, **options):
        """Returns once it is at its trials, as its time on the processor shows."""
        process = self.start(f"{ENDLESS} {flags}", **options)
        self.wait_for_signal_handlers(process)
        self.wait_until(lambda: int(Path(f"/proc/{process.pid}/stat").read_text().split()[13]) > 20)
        return process

    def test_an_output_has_one_run_at_a_time(self):
        self.start_endless("--shard 1/2 --each rows.csv --csv h.csv --plot a.svg")
        os.symlink(".", self.folder / "here")
        rows = [f"{SHORT} --shard 2/2 --each rows.csv", f"{SHORT} --each here/rows.csv --checkpoint c.json",
                f"{SHORT} --checkpoint rows.csv"]
        others = [f"{SHORT} --csv h.csv", "spectrum goe -n 4 --plot a.svg", "generate goe -n 4 -o h.csv",
                  "vectors -o a.svg.dat"]
        for line in rows if PORTABLE else rows + others:
            self.refused("in use by another run", line)
        self.gepp(f"{SHORT} --each other.csv --csv /dev/null")

    def test_long_names_are_told_apart(self):
        stem = "x" * 240
        self.start_endless(f"--checkpoint {stem}1.json", **NFS)
        self.gepp(f"{SHORT} --checkpoint {stem}2.json", **NFS)
        self.refused("in use by another run", f"{SHORT} --checkpoint {stem}1.json", **NFS)

    def test_rows_and_checkpoints_are_guarded_across_machines_and_users(self):
        first = self.start_endless("--each rows.csv --checkpoint c.json", **NFS)
        for lock in self.folder.glob(".*.lock"):
            lock.chmod(0o444)  # As another user's.
        for flags in "--each rows.csv", "--checkpoint c.json":
            self.refused("in use by another run", f"{SHORT} {flags}", **NFS)
        first.kill()
        first.wait()
        second = self.start_endless("--each rows.csv --checkpoint c.json", **NFS)
        self.refused("in use by another run", f"{SHORT} --each rows.csv", **NFS)
        second.terminate()
        self.assertNotIn("cannot lock", second.communicate()[1])
        self.assertEqual(sorted(os.listdir(self.folder)), ["c.json", "rows.csv"])

    def test_a_kill_leaves_nothing_that_the_next_run_does_not_clear(self):
        flags = "--each rows.csv --csv h.csv"
        for options in {}, NFS:
            self.write("rows.csv", "yesterday")
            process = self.start_endless(flags, **options)
            process.kill()
            process.wait()
            self.assertEqual((self.folder / "rows.csv").read_text(), "yesterday")
            drafts = [path.name for path in self.folder.glob(".*.tmp")]
            self.assertEqual(drafts, [".rows.csv.tmp"] if options or PORTABLE else [])
            self.gepp(f"{SHORT} {flags}", **options)
            self.assertEqual(sorted(os.listdir(self.folder)), ["h.csv", "rows.csv"])
