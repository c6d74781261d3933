import base64
import html.parser
import os
import subprocess
import xml.etree.ElementTree as ET

import numpy as np
from harness import SEED, CommandTest
from PIL import Image

AWKWARD = "it's `touch pwned` $(x) <b>&\"@é"


class Page(html.parser.HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(path.read_text())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data

    def values(self, tag, key):
        return [attrs[key] for name, attrs in self.tags if name == tag]


class Spectrum(CommandTest):
    def test_it_is_numpys_with_the_papers_scaling(self):
        for recipe, scale in [("pl-max --xi disk", (40 / 4) ** 0.5), ("pl --alpha 1/4", (40 / 4) ** 0.5),
                              ("iid", (40 / 3) ** 0.5), ("ginibre-complex", 40 ** 0.5), ("goe", 1)]:
            line = f"{recipe} -n 40 --seed {SEED}"
            spectrum = self.json("spectrum " + line)
            self.gepp("generate -o m.npy " + line)
            moduli = np.sort(np.abs(np.linalg.eigvals(np.load(self.folder / "m.npy")))) / scale
            self.assertAlmostEqual(spectrum["scale"], scale)
            np.testing.assert_allclose(np.hypot(*np.array(spectrum["eigenvalues"]).T)[::-1], moduli, atol=1e-6)
            self.assertAlmostEqual(spectrum["spectral_radius"], moduli[-1])
            self.assertEqual([point["r"] for point in spectrum["radial"]], [k / 20 for k in range(1, 21)])
            self.assertEqual(spectrum["radial"][9]["sampled"], np.mean(moduli <= 0.5))
            self.assertEqual(spectrum["radial"][9]["predicted"] is None, recipe == "goe")

    def test_zeros_left_factors_and_refusals(self):
        spectrum = self.json("spectrum pl -n 100 --alpha 0.9")
        self.assertEqual(spectrum["eigenvalues"].count([0, 0]), spectrum["zeros"])
        self.assertGreater(spectrum["zeros"], 56)
        self.assertIsNone(self.json("spectrum pl -n 16 --left haar-butterfly")["radial"][0]["predicted"])
        self.assertIn("not proved", self.gepp("spectrum pl -n 16").stdout)
        self.refused("no variance", "spectrum iid -n 8 --xi cauchy")
        self.refused("power of two", "spectrum pl -n 12 --left walsh")


class Plots(CommandTest):
    def test_growth_adds_its_distribution_and_its_tail(self):
        self.gepp("sample ginibre -n 8 --growth --each rows.csv --plot g.svg")
        growth = np.loadtxt(self.folder / "rows.csv", delimiter=",", skiprows=1, usecols=4)
        bars, tail = (np.loadtxt(part.splitlines()) for part in (self.folder / "g.svg.dat").read_text().split("\n\n\n")[1:])
        self.assertAlmostEqual(bars[:, 1].sum(), 1)
        # Every other point is the lower edge of a bin, to six decimals.
        edges = np.round(tail[:-1:2, 0] / np.log10(2) * 256) / 256
        np.testing.assert_allclose(tail[:-1:2, 1], [np.mean(np.log2(growth) >= edge) for edge in edges])
        self.assertIn("tail of the growth", (self.folder / "g.svg").read_text())

    def test_a_lone_bar_in_a_wide_range_can_be_seen(self):
        self.gepp("sample walsh -n 256 --trials 2 --law stirling-swaps --plot w.svg")
        script = (self.folder / "w.svg.gp").read_text()
        left, right = map(float, script.split("xrange [")[1].split("]")[0].split(":"))
        self.assertGreater(float(script.split("boxwidth")[1].split()[0]), (right - left) / 40)

    def test_a_title_is_in_words_with_every_parameter(self):
        for line, title in [("sample pl --xi normal --alpha 1/3 --plus-identity",
                             "pl, n = 8, normal entries, α = 0.333333, P(L + I)"),
                            ("sample bernoulli --p 0.3 --model worst-case", "bernoulli, n = 8, p = 0.3, worst-case model"),
                            ("spectrum pl --alpha 1/4 --left walsh", "pl, n = 8, uniform entries, α = 0.25, walsh for P")]:
            self.gepp(line, "-n", 8, "--plot", "a.svg")
            self.assertIn(title, "".join(ET.parse(self.folder / "a.svg").getroot().itertext()))

    def test_the_longest_title_is_whole(self):
        recipe = "pl -n 256 --xi rademacher --alpha 1/3 --plus-identity"
        for line in (f"sample {recipe} --model max-movement --trials 20",
                     f"sample {recipe} --model max-movement --trials 20 --growth",
                     f"spectrum {recipe} --left butterfly-simple-diagonal"):
            self.gepp(line, "--plot", "a.png")
            pixels = np.asarray(Image.open(self.folder / "a.png").convert("L"))
            self.assertEqual(pixels[:, [0, 1, 2, -3, -2, -1]].min(), 255, f"{line}: ink at the edge")

    def test_each_format_under_an_awkward_name(self):
        for line in "spectrum pl -n 30", "sample ginibre -n 8":
            for extension, start in (".svg", b"<?xml"), (".png", b"\x89PNG"), (".pdf", b"%PDF"):
                self.gepp(line, "--plot", AWKWARD + extension)
                self.assertTrue((self.folder / (AWKWARD + extension)).read_bytes().startswith(start))
        scripts = list(self.folder.glob("*.gp"))
        self.assertEqual(len(scripts), 3)
        for script in scripts:
            subprocess.run(["gnuplot", script.name], cwd=self.folder, check=True)
            self.assertGreater(script.with_suffix("").stat().st_size, 1000)
        self.assertFalse((self.folder / "pwned").exists())
        self.refused(".svg, .png, .pdf", "sample goe -n 4 --plot a.gif")

    def test_without_gnuplot_the_sources_are_still_written(self):
        nowhere = {**os.environ, "PATH": str(self.folder)}
        done = self.gepp("sample goe -n 4 --plot a.svg", env=nowhere)
        self.assertRegex(done.stderr, r"^[^\n]*install gnuplot-nox\n$")
        self.assertEqual(sorted(os.listdir(self.folder)), ["a.svg.dat", "a.svg.gp"])
        done = self.gepp("reproduce -n 16 --trials 500 --spectrum-order 8 --out r", env=nowhere)
        self.assertEqual(done.stderr.count("gnuplot-nox"), 1)
        self.assertIn("not drawn", Page(self.folder / "r/index.html").text)

    def test_the_report_stands_alone(self):
        self.gepp("reproduce -n 16 --trials 500 --spectrum-order 40 --out", AWKWARD)
        page = Page(self.folder / AWKWARD / "index.html")
        for text in AWKWARD.removeprefix("it'"), "seed 230113452", "Table 3", "erratum", "Errata":
            self.assertIn(text, page.text)
        sources = page.values("img", "src")
        self.assertEqual(len(sources), 24 + 1 + 2 * 8)
        for source in sources:
            kind, data = source.split(";base64,")
            picture = base64.b64decode(data, validate=True)
            self.assertTrue(ET.fromstring(picture).tag.endswith("svg") if "svg" in kind else picture.endswith(b"IEND\xaeB`\x82"))
        for link in page.values("a", "href"):
            self.assertTrue(link.startswith("#") or (self.folder / AWKWARD / link).exists(), link)
        self.refused("cannot make the folder", "reproduce --out", self.write("file", "") / "r")
        self.refused("GiB", "reproduce --out r --spectrum-order 1e6")
