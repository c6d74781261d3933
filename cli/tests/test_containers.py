"""MAT files and archives, as SciPy, Octave and Python's own modules write them."""

import bz2
import gzip
import io
import json
import lzma
import os
import resource
import struct
import tarfile
import zipfile
from pathlib import Path

import h5py
import hdf5storage
import numpy as np
import scipy.io
import scipy.sparse
from harness import SEED, CommandTest, matrix_of


def market(a):
    out = io.BytesIO()
    scipy.io.mmwrite(out, a, precision=17)
    return out.getvalue()


def tar_gz(files):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w:gz") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return out.getvalue()


class Containers(CommandTest):
    def setUp(self):
        super().setUp()
        self.a = np.random.default_rng(int(SEED)).standard_normal((4, 6))
        self.a[self.a < 0.1] = 0
        self.z = self.a + 1j * self.a[::-1]

    def assert_reads(self, name, a, *flags):
        dense = a.toarray() if scipy.sparse.issparse(a) else np.asarray(a)
        self.assertEqual(matrix_of(self.json("lu --factors", name, *flags)).tolist(), dense.tolist(), name)

    def test_a_newer_matio_is_tried_and_each_failure_is_named(self):
        scipy.io.savemat(self.folder / "a.mat", {"A": self.a})
        plain = self.gepp("lu a.mat").stdout
        here = {"env": {**os.environ, "LD_LIBRARY_PATH": str(self.folder)}}
        for version in 11, 13, 14:
            self.write(f"libmatio.so.{version}", "")
        self.assertEqual(self.gepp("lu a.mat", exit=3, **here).stderr.count("file too short"), 3)
        (self.folder / "libmatio.so.14").unlink()
        (self.folder / "libmatio.so.14").symlink_to(next(Path("/usr/lib").glob(f"{os.uname().machine}-*/libmatio.so")))
        self.assertEqual(self.gepp("lu a.mat", **here).stdout, plain)

    def test_mat_files_of_every_class_and_version(self):
        path = self.folder / "a.mat"
        dense = [self.a, self.z, self.a.astype("f4"), self.z.astype("c8"), (-99 * self.a).astype("i2"), self.a > 0]
        for a in dense + [scipy.sparse.csc_matrix(x) for x in (self.a, self.z, self.a > 0, 0 * self.a)]:
            for compress in False, True:
                scipy.io.savemat(path, {"A": a}, do_compression=compress)
                self.assert_reads(path, a)
        scipy.io.savemat(path, {"A": self.z}, format="4")
        self.assert_reads(path, self.z)
        scipy.io.savemat(path, {"A": scipy.sparse.csr_matrix(self.a)}, format="4")
        self.refused("save -v7", "lu", path)
        for a in dense:
            hdf5storage.savemat(str(path), {"A": a, "note": "text"}, truncate_existing=True)
            self.assertIn(b"7.3", path.read_bytes()[:20])
            self.assert_reads(path, a)

    def test_a_sparse_problem_in_version_7_3(self):
        path, a = self.folder / "a.mat", scipy.sparse.csc_matrix(self.z)
        hdf5storage.savemat(str(path), {"Problem": {"name": "x/y", "A": self.a, "Zeros": self.a}})
        with h5py.File(path, "a") as file:  # hdf5storage writes no sparse matrix.
            del file["Problem/A"]
            group = file.create_group("Problem/A")
            group.attrs.update(MATLAB_class=np.bytes_("double"), MATLAB_sparse=np.uint64(a.shape[0]))
            group.update(data=a.data.view([("real", "f8"), ("imag", "f8")]), ir=np.uint64(a.indices),
                         jc=np.uint64(a.indptr))
        self.assert_reads(path, a)

    def test_matlabs_own_files_as_scipy_ships_them(self):
        folder = Path(scipy.io.__file__).parent / "matlab/tests/data"
        paths = [path for kind in ("matrix", "complex", "sparse*") for path in folder.glob(f"test{kind}_*.mat")]
        self.assertGreater(len(paths), 15)
        for path in paths:
            if "sparse" not in path.name or "4.2c" not in path.name:
                self.assert_reads(path, scipy.io.loadmat(path)[path.name.split("_")[0]])

    def test_octave(self):
        self.run_program("octave-cli", "--norc", "--eval", """
            A = [1 0 3; 0 5.5 300]; b = [1; 2]; n = 2; title = "text"; S = sparse(A * i); L = sparse(A > 2);
            save -v7 one.mat A b n title; save -v6 two.mat A S L; save -text two.txt A S L title;
            Problem = struct("name", "x/y", "A", S, "Zeros", S, "aux", struct("coord", A)); c = {1, single(A)};
            save('-v7', 'problem.mat', 'Problem'); save -v7 cell.mat c""")
        a = np.array([[1, 0, 3], [0, 5.5, 300]])
        self.assert_reads("one.mat", a)
        self.assertIn("took 'A' from 'A' (2 x 3), 'b' (2 x 1), 'n' (1 x 1)", self.gepp("lu one.mat").stderr)
        for name in "two.mat", "two.txt":
            self.refused("'A' (2 x 3), 'S' (2 x 3), 'L' (2 x 3); choose one with --variable", "lu", name)
            self.refused("it has no 'B'", "lu --variable B", name)
            self.assert_reads(name, 1j * a, "--variable", "S")
        self.assert_reads("two.txt", a > 2, "--variable", "L")
        self.refused("save double(A)", "lu two.mat --variable L")  # Octave marks it as dense.
        self.assert_reads("problem.mat", 1j * a)
        self.assert_reads("problem.mat", a, "--variable", "Problem.aux.coord")
        self.assert_reads("cell.mat", a)

    def test_a_matrix_beside_handles_objects_and_empty_variables(self):
        path = self.folder / "a.mat"
        for version in "45":
            scipy.io.savemat(path, {"empty": np.zeros((0, 0)), "A": self.a, "none": np.zeros((0, 3))}, format=version)
            self.assert_reads(path, self.a)
        ours = path.read_bytes()[128:]
        for name in "some_functions", "testfunc_7.4_GLNX86", "testobject_7.4_GLNX86":
            matlabs = (Path(scipy.io.__file__).parent / f"matlab/tests/data/{name}.mat").read_bytes()
            self.assert_reads(self.write("a.mat", matlabs[:128] + ours + matlabs[128:]), self.a)
            self.assert_reads(self.write("a.mat", matlabs + ours), self.a)
        self.run_program("octave-cli", "--norc", "--eval", """
            A = [1 2; 3 4]; f = @(x) A * x; s.f = f; save -text text.mat f A
            try, save -v6 handle.mat A f, end
            try, save -v6 field.mat A s, end""")
        for name in "text.mat", "handle.mat", "field.mat":
            self.assert_reads(name, [[1, 2], [3, 4]])

    def test_handles_and_objects_in_version_7_3(self):
        """They are laid out as MATLAB does: a handle or an old object is a group, and a new object a list of keys."""
        path = self.folder / "a.mat"
        hdf5storage.savemat(str(path), {"s": {"A": self.a}}, store_python_metadata=False)
        with h5py.File(path, "a") as file:
            del file["s"].attrs["MATLAB_fields"]
            for name, kind, decode in ("f", "function_handle", 1), ("s/f", "function_handle", 1), ("z", "tf", 2):
                group = file.create_group(name)
                group.attrs.update(MATLAB_class=np.bytes_(kind), MATLAB_object_decode=np.int32(decode))
                group.create_dataset("sentinel", data=np.uint16([[64]])).attrs.update(MATLAB_class=np.bytes_("char"))
            for name in "t", "s/t":
                keys = file.create_dataset(name, data=np.uint32([[0xDD000000, 2, 1, 1, 1, 1]]))
                keys.attrs.update(MATLAB_class=np.bytes_("table"), MATLAB_object_decode=np.int32(3))
        self.assert_reads(path, self.a)

    def test_the_last_of_one_name_is_read(self):
        self.run_program("octave-cli", "--norc", "--eval", """
            for format = {"-v4", "-v6", "-v7", "-text"}
              name = [format{1}(2:end) ".mat"];
              A = [1 2; 3 4]; B = A; save(format{1}, name, "A", "B");
              A = [5 6; 7 9]; B = "text"; save(format{1}, "-append", name, "A", "B");
            end
            s.A = [1 1; 1 2]; c = {1, {s.A}}; f = @(x) s.A * x; save -text nested.txt A s c f""")
        new = [[5, 6], [7, 9]]
        np.savez(self.folder / "a.npz", A=np.eye(2))
        with (zipfile.ZipFile(self.folder / "a.npz", "a") as archive, self.assertWarns(UserWarning),
              archive.open("A.npy", "w") as file):
            np.save(file, new)
        for text in "1 2\n3 4\n", "5 6\n7 9\n":
            self.write("A.txt", text)
            self.run_program("tar", "-rf", "a.tar", "A.txt")
        for name in "v4.mat", "v6.mat", "v7.mat", "text.mat", "a.npz", "a.tar":
            self.assert_reads(name, new)
            self.assert_reads(name, new, "--variable", "A")
            self.assertIn("saved more than once", self.gepp("lu", name).stderr)
        self.refused("'A' (2 x 2), 's.A' (2 x 2), 'c{1}' (1 x 1), 'c{2}{1}' (2 x 2); choose", "lu nested.txt")
        self.assert_reads("nested.txt", new, "--variable", "A")

    def test_npz(self):
        path = self.folder / "a.npz"
        for save in np.savez, np.savez_compressed:
            save(path, größe=self.z, b=self.a[0], label="text")
            self.assert_reads(path, self.z)
            save(path, self.a, größe=self.z)
            self.refused("'größe' (4 x 6), 'arr_0' (4 x 6); choose", "lu a.npz")
            self.assert_reads(path, self.z, "--variable", "größe")
        np.savez(path, a=np.ones((2, 2, 2)))
        self.refused("3 dimensions", "lu a.npz")

    def test_scipys_sparse_formats(self):
        for dense in self.a, self.z.astype("c8"), self.a > 0:
            a = scipy.sparse.coo_matrix(dense)
            repeated = scipy.sparse.coo_matrix((np.r_[a.data, a.data[::-1]], np.tile(a.nonzero(), 2)), a.shape)
            for form in a.tocsr(), a.tocsc(), a.todia(), a.tobsr((2, 3)), repeated:
                scipy.sparse.save_npz(self.folder / "a.npz", form)
                self.assert_reads("a.npz", form)
        for order in "CF":  # As newer versions of SciPy write it.
            coords = np.array([a.row, a.col], order=order)
            np.savez(self.folder / "a.npz", format="coo", shape=a.shape, data=a.data, coords=coords, _is_array=True)
            self.assert_reads("a.npz", a)
        np.savez(self.folder / "a.npz", format="coo", shape=[2, 2], data=[5], coords=[[0, 1], [0, 1]])
        self.refused("coordinates do not fit", "lu a.npz")
        np.savez(self.folder / "a.npz", format="csr", shape=[1, 2], data=[5], indices=[2], indptr=[0, 1])
        self.refused("entry (1, 3) lies outside", "lu a.npz")

    def test_sparse_arrays_in_fortrans_order_and_damaged_ones(self):
        def save(sparse, **changed):
            scipy.sparse.save_npz(self.folder / "a.npz", sparse)
            np.savez(self.folder / "a.npz", **{**np.load(self.folder / "a.npz"), **changed})
            return "a.npz"

        blocks, diagonals = scipy.sparse.bsr_matrix(self.z, blocksize=(2, 3)), scipy.sparse.dia_matrix(self.a)
        for sparse in blocks, diagonals:
            self.assert_reads(save(sparse, data=np.asfortranarray(sparse.data)), sparse)
        pair = scipy.sparse.coo_matrix(([1.0, 2.0], ([0, 1], [0, 1])))
        rows = pair.tocsr()
        for cause, sparse, changed in [
            ("no fit shape", blocks, {"data": np.ones((2, 2))}),
            ("no fit shape", blocks, {"data": np.ones((2, 0, 3))}),
            ("do not fit their offsets", diagonals, {"data": np.ones((1, 6))}),
            ("do not fit their offsets", diagonals, {"data": np.ones(len(diagonals.offsets))}),
            ("negative", pair, {"shape": [-2, 2]}),
            ("negative", pair, {"shape": [2, -2]}),
            ("entry (3, 2) lies outside", pair, {"row": [0, 2]}),
            ("entry (0, 2) lies outside", pair, {"row": [0, -1]}),
            ("entry (2, 3) lies outside", pair, {"col": [0, 2]}),
            ("entry (2, 0) lies outside", pair, {"col": [0, -1]}),
            ("refers to number 2 of 1", pair, {"data": [1.0]}),
            ("is no index", pair, {"row": [0.0, 1.0]}),
            ("is no index", pair, {"row": [0, 2**41]}),
            ("pointers do not fit", rows, {"indptr": [0, 2]}),
            ("pointers do not fit", rows, {"indptr": [1, 1, 2]}),
        ]:
            self.refused(cause, "lu", save(sparse, **changed))
        self.assertEqual(self.json("lu", save(scipy.sparse.coo_matrix((0, 0))))["shape"], [0, 0])
        # Repeats are summed in the array's own type, as SciPy sums them.
        for dtype, terms, total in ("f4", [1, 2**-30], 1), ("f8", [1, 2**-60], 1), ("i8", [2**60, 1], 2**60 + 1):
            repeated = save(pair, data=np.array(terms, dtype), row=[0, 0], col=[0, 0], shape=[1, 1])
            self.assertEqual(self.json("lu --factors", repeated)["U"], [[str(total)]])

    def test_repeated_integers_wrap_around_as_in_scipy(self):
        for dtype in "u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8":
            limits = np.iinfo(dtype)
            for terms in [limits.max, 45], [limits.min, limits.min, 7]:
                a = scipy.sparse.coo_matrix((np.array(terms, dtype), np.zeros((2, len(terms)), int)))
                scipy.sparse.save_npz(self.folder / "a.npz", a)
                done = self.gepp("lu a.npz --factors --json")
                self.assertEqual(json.loads(done.stdout)["U"], [[str(a.toarray()[0, 0])]])
                self.assertEqual("wraps around" in done.stderr, int(a.toarray()[0, 0]) != sum(terms))

    def test_an_archive_gives_its_likeliest_file_and_says_which(self):
        def chosen(files, *flags):
            done = self.gepp("lu --factors --json", self.write("a.tgz", tar_gz(files)), *flags)
            return json.loads(done.stdout)["U"][0][0], "took" in done.stderr

        self.assertEqual(chosen({"a.csv.gz": gzip.compress(b"5"), "b.txt": b"6"}), ("5", False))
        self.assertEqual(chosen({"a.bin": b"5", "b.txt": b"6"}), ("6", False))
        self.assertEqual(chosen({"a.bin": b"5"}), ("5", False))
        for name, entry in ("a.bin", "5"), ("b.txt", "6"):
            self.assertEqual(chosen({"a.bin": b"5", "b.txt": b"6", "c.csv": b"7"}, "--variable", name), (entry, False))
        many = tar_gz({f"{k}.csv": b"1" for k in range(32)})
        self.refused("'29.csv', and 2 more;", "lu", self.write("a.tgz", many))
        self.refused("'29.csv';", "lu", self.write("a.tgz", tar_gz({f"{k}.csv": b"1" for k in range(30)})))
        two_members = gzip.compress(b"1 2\n") + gzip.compress(b"3 4\n")
        self.assert_reads(self.write("a.gz", two_members), [[1, 2], [3, 4]])

    def test_harwell_boeing_as_scipy_writes_it(self):
        rng = np.random.default_rng(int(SEED))
        wide_range = rng.standard_normal((12, 12)) * 10.0 ** rng.integers(-90, 90, (12, 12))
        for dense in self.a[:, :4], wide_range, (-99 * self.a[:, :4]).astype(int):
            scipy.io.hb_write(self.folder / "a.hb", scipy.sparse.csc_matrix(dense))
            self.assert_reads("a.hb", dense)
        files = {"x/x_b.mtx": market(self.z), "x/x.rb": (self.folder / "a.hb").read_bytes()}
        self.assert_reads(self.write("x.tar.gz", tar_gz(files)), dense)

    def test_harwell_boeing_as_r_ships_it(self):
        """Two files of the original collection, against R's own reader."""
        self.run_program("Rscript", "-e", """library(Matrix)
            for (name in c("lund_a.rsa", "utm300.rua")) {
              file.copy(system.file("external", name, package = "Matrix"), name)
              writeBin(as.vector(as.matrix(readHB(name))), paste0(name, ".bin"))
            }""")
        for name, n in ("lund_a.rsa", 147), ("utm300.rua", 300):
            np.save(self.folder / "a.npy", np.fromfile(self.folder / f"{name}.bin").reshape(n, n).T)
            self.assertEqual(self.json("lu", name), self.json("lu a.npy"))

    def test_tar_and_zip(self):
        main = market(scipy.sparse.coo_matrix(self.a))
        files = {"x/README.txt": b"1 2", "x/x_b.mtx": market(self.z), "x/x.mtx": main}
        self.assert_reads(self.write("x.tar.gz", tar_gz(files)), self.a)
        self.assert_reads("x.tar.gz", self.z, "--variable", "x_b")
        self.refused("x/x.mtx: line 1: a .mtx file must", "lu", self.write("y.tgz", tar_gz({"x/x.mtx": b"1 1 5"})))
        with zipfile.ZipFile(self.folder / "a.zip", "w") as archive:
            archive.writestr("__MACOSX/._a.csv", b"\0\5")
            archive.writestr("a.csv", "1,2\n3,4\n")
        self.assert_reads("a.zip", [[1, 2], [3, 4]])
        with zipfile.ZipFile(self.folder / "a.zip", "a") as archive:
            archive.writestr("[Content_Types].xml", "")
        self.refused("save the sheet as CSV", "lu a.zip")

    def test_another_compression_is_refused_by_name(self):
        for name, compress in ("xz", lzma.compress), ("bzip2", bz2.compress):
            (self.folder / "a.txt").write_bytes(compress(b"1 2\n3 4\n"))
            self.refused(f"compressed with {name}; unpack it", "lu a.txt")

    def test_a_file_that_is_cut_or_fails_its_checksum_is_refused(self):
        for k, options in enumerate([{"do_compression": True}, {}, {"format": "4"}]):
            scipy.io.savemat(self.folder / f"{k}.mat", {"A": self.a}, **options)
        hdf5storage.savemat(str(self.folder / "3.mat"), {"A": self.a})
        np.savez(self.folder / "a.npz", self.a)
        self.write("a.tgz", tar_gz({"a.mtx": market(self.a)}))
        for name in "0.mat", "1.mat", "2.mat", "3.mat", "a.npz", "a.tgz":
            self.refused("cut short", "lu", self.write("cut", (self.folder / name).read_bytes()[:-9]))
        for name, at in ("0.mat", -2), ("a.npz", 250), ("a.tgz", -6):
            damaged = bytearray((self.folder / name).read_bytes())
            damaged[at] ^= 1
            self.refused("damaged", "lu", self.write("damaged", bytes(damaged)))

    def test_the_limits_hold_before_anything_expands(self):
        header = io.BytesIO()
        np.lib.format.write_array_header_1_0(header, {"descr": "|u1", "fortran_order": False, "shape": (40000, 40000)})
        vast = header.getvalue() + bytes(1 << 20)
        with zipfile.ZipFile(self.folder / "a.npz", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("a.npy", vast)
        scipy.sparse.save_npz(self.folder / "s.npz", scipy.sparse.eye(40000))
        scipy.io.savemat(self.folder / "s.mat", {"S": scipy.sparse.eye(40000)}, do_compression=True)
        scipy.io.savemat(self.folder / "a.mat", {"A": np.ones((7, 7))})
        saved = (self.folder / "a.mat").read_bytes()
        self.write("a.mat", saved.replace(struct.pack("2i", 7, 7), struct.pack("2i", 40000, 40000)))
        packed = self.write("a.gz", gzip.compress(vast)), self.write("a.tgz", tar_gz({"a.npy": vast}))
        for name in "a.npz", "s.npz", "s.mat", "a.mat", *packed:
            self.refused("40000 x 40000 is too large", "lu", name)

    def test_each_reader_asks_for_its_memory_before_it_takes_it(self):
        def refused(what, mebibytes, *arguments, stdin=""):
            self.refused(f"{what} is too large: it needs {mebibytes / 1024:.4g} GiB", *arguments,
                         stdin=stdin, encoding="latin-1",
                         preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (180 << 20,) * 2))

        # A file and what is parsed from it take three times its size.
        with open(self.folder / "a.csv", "wb") as file:
            file.truncate(64 << 20)
        refused("the input", 3 * 64, "lu a.csv")
        text = b"1," * (32 << 20)
        refused("a.csv, unpacked,", 3 * 64, "lu", self.write("a.tgz", tar_gz({"a.csv": text})))
        scipy.io.savemat(self.folder / "a.mat", {"A": np.zeros((2048, 4096))}, do_compression=True)
        refused("a variable, unpacked,", 3 * 64, "lu a.mat")
        # A gzip file states no size, so it is refused as its buffer doubles.
        refused("the decompressed input", 4 * 64, "lu", self.write("a.gz", gzip.compress(2 * text, 1)))
        # Dense entries are held twice, and those of a struct's other fields count too.
        scipy.io.savemat(self.folder / "a.mat", {"s": {"x": np.eye(2), "y": np.zeros((4096, 4096), "u1")}})
        refused("s", 2 * 128, "lu a.mat --variable s.x")
        header = b"%%MatrixMarket matrix coordinate complex general\n2048 4096 1\n1 1 0 1\n"
        refused("the matrix", 2 * 128, "lu", self.write("a.mtx", header))
        # A pipe cannot go back, so a stack in Fortran's order is read whole.
        stack = io.BytesIO()
        np.lib.format.write_array_header_1_0(stack, {"descr": "<f8", "fortran_order": True, "shape": (1 << 22, 2, 2)})
        refused("in Fortran's order,", 2 * 128, "sample --from -", stdin=stack.getvalue().decode("latin-1"))
        # A sparse entry takes 100 bytes until its repeats are summed.
        zeros = np.zeros(2 << 20, "u1")
        np.savez_compressed(self.folder / "a.npz", format="coo", shape=[1, 1], data=zeros, row=zeros, col=zeros)
        refused("the sparse matrix", 2 * 100, "lu a.npz")

    def test_single_precision_is_known_to_check(self):
        scipy.io.savemat(self.folder / "a.mat", {"A": np.float32([[1, 2], [3, 4]])})
        report = json.loads(self.gepp("check a.mat --ipiv - --json", stdin="2 2").stdout)
        self.assertEqual(report["types"], ["f32"])
