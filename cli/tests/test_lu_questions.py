"""What `gepp lu` says beside the pivots: the determinant, the condition, float, and the trace."""

from fractions import Fraction

import numpy as np
import scipy.linalg
from harness import SEED, CommandTest


class LuQuestions(CommandTest):
    def test_the_determinant_has_twelve_digits_at_any_exponent(self):
        for text, digits, exact in [
                ("[1 2; 3 4]", "-2.00000000000e+00", "-2"), ("[7 7; 3 3]", "0", "0"),
                ("[2/3 0; 5 1e-4000]", "6.66666666667e-4001", f"1/{15 * 10**3999}"),
                ("[1.000000000005]", "1.000000000005e+00", "200000000001/200000000000"),
                ("[1+2i 2; 2 4-1i]", ["2.00000000000e+00", "7.00000000000e+00"], ["2", "7"]),
                ("[1i 1; -1 1i]", ["0", "0"], ["0", "0"])]:
            lu = self.json("lu - --decimal --factors", stdin=text)
            self.assertEqual((lu["determinant"], lu["determinant_exact"]), (digits, exact))

    def test_a_part_that_may_be_zero_says_where_it_was_rounded(self):
        real, imaginary = self.json("lu -", stdin="[2 1+1i; 1-1i 4]")["determinant"]
        self.assertEqual(real, "6.00000000000e+00")
        self.assertRegex(imaginary, r"^0e-[1-9]\d$")

    def test_the_determinant_and_condition_of_a_large_matrix_are_numpys(self):
        a = np.random.default_rng(int(SEED)).standard_normal((1000, 1000))
        np.save(self.folder / "a.npy", a)
        lu = self.json("lu a.npy")
        mantissa, exponent = lu["determinant"].split("e")
        sign, logarithm = np.linalg.slogdet(a)
        decimals = len(mantissa.split(".")[1])
        self.assertGreaterEqual(decimals, 3)
        self.assertAlmostEqual(float(mantissa), sign * 10**(logarithm / np.log(10) - int(exponent)),
                               delta=10**-decimals + 1e-8)
        self.assertTrue(0.1 < lu["condition"] / np.linalg.cond(a, 1) < 1.001)

    def test_the_condition_is_spoiled_neither_by_its_size_nor_by_growth(self):
        n = 30
        hilbert = "\n".join(" ".join(f"1/{i + j + 1}" for j in range(n)) for i in range(n))
        exact = sum(Fraction(1, i + 1) for i in range(n)) * abs(scipy.linalg.invhilbert(n, exact=True)).sum(0).max()
        self.assertAlmostEqual(self.json("lu -", stdin=hilbert)["condition"] / float(exact), 1, places=3)
        # Wilkinson's matrix has the condition n, and at order 1100 its growth is past any double.
        for n in 100, 1100:
            np.save(self.folder / "w.npy", np.hstack([(2 * np.eye(n) - np.tri(n))[:, :-1], np.ones((n, 1))]))
            self.assertTrue(n / 3 < self.json("lu w.npy")["condition"] <= 1.001 * n)
        self.assertEqual(self.json("lu -", stdin="[1e300 0; 0 1e-300]")["condition"], np.finfo(float).max)

    def test_it_says_singular_to_working_precision_for_the_matrixs_own_type(self):
        typed = "[0.1 0.2 0.3; 0.4 0.5 0.6; 0.7 0.8 0.9]"
        self.write("typed.txt", typed)
        np.save(self.folder / "saved.npy", np.arange(1, 10).reshape(3, 3) / 10)
        for arguments, text, is_near, names_flag in [
                ("-", typed, True, True), ("typed.txt", "", True, True), ("- --type f32", typed, True, True),
                ("saved.npy", "", True, False), ("-", typed.replace("0.9", "0.90000000000000000001"), True, False),
                ("-", "[1 1; 1 1.0000002]", False, False), ("- --type f32", "[1 1; 1 1.0000002]", True, False),
                ("- --decimal", typed, False, False)]:
            report = self.gepp("lu " + arguments, stdin=text).stdout
            self.assertEqual(("singular to working precision" in report, "--decimal" in report), (is_near, names_flag))

    def test_a_float_matrix_stands_beside_an_elimination_in_float(self):
        # 1 - 2^-30 is a double, and in float it ties with 1.
        text = "[1 0x1p-29 0; 0.5 1 0; 0 1 1]"
        lu = self.json("lu - --type f32", stdin=text)
        self.assertEqual((lu["ipiv"], lu["double"]["ipiv"], lu["float"]["ipiv"]), ([1, 3, 3], [1, 3, 3], [1, 2, 3]))
        self.assertIn("Float          first differs at step 2", self.gepp("lu - --type f32", stdin=text).stdout)
        self.assertNotIn("float", self.json("lu -", stdin=text))

    def test_the_text_cuts_long_lists_and_long_fractions(self):
        np.save(self.folder / "a.npy", np.random.default_rng(int(SEED)).standard_normal((512, 512)))
        report = self.gepp("lu a.npy").stdout
        self.assertLess(len(report.splitlines()), 30)
        self.assertLess(report.index("Growth"), report.index("ipiv"))
        self.assertEqual(report.count("--json"), 4)
        self.assertIn("~0.14285714", self.gepp("lu - --factors", stdin="[0.7 1; 0.1 1]").stdout)

    def test_the_trace_marks_each_pivot(self):
        report = " ".join(self.gepp("lu - --trace", stdin="[1 2 3; 4 5 6; 7 8 10]").stdout.split())
        self.assertIn("Step 2 takes row 3 7 8 10 0 3/7 2/7 0 [6/7] 11/7", report)
        self.assertIn("Step 3 takes row 3 7 8 10 0 6/7 11/7 0 0 [-1/2]", report)
        self.assertEqual(self.json("lu - --trace", stdin="[1 2; 3 4]")["trace"],
                         [[["1", "2"], ["3", "4"]], [["3", "4"], ["0", "2/3"]]])
        self.refused("up to 64", "lu - --trace", stdin="1\n" * 65)
