#!/usr/bin/env python3
"""Writes the readers' test files with SciPy, NumPy and tarfile, so that they are not our own idea
of those formats. Run it from the project's root."""
import io
import os
import tarfile

import numpy as np
import scipy.io
import scipy.sparse as sp

os.chdir("matrix/src/test/resources/samples")
A = np.array([[4, 0, -1.5, 0], [0.1, 2, 0, 0], [0, 0, 0, 7e-30], [3, 0, 0, -5]])
WHOLE = np.array([[1, 2, 3], [4, 5, 100]])

for name in "csc", "csr", "coo", "dia":
    sp.save_npz(f"{name}.npz", sp.coo_array(A).asformat(name), compressed=False)
sp.save_npz("bsr.npz", sp.bsr_array(A, blocksize=(2, 2)), compressed=False)
sp.save_npz("compressed.npz", sp.csr_matrix(A))
sp.save_npz("complex.npz", sp.csr_array(A * 1j))
np.savez("dense.npz", A)
np.save("rows.npy", A)
np.save("columns.npy", np.asfortranarray(A).astype(">f8"))
np.save("vector.npy", A[:, 0])
for name in "f2", "f4", "i1", "u2", "i4", "u8":
    np.save(f"{name}.npy", WHOLE.astype(name))
scipy.io.hb_write("scipy.rua", sp.csc_array(A))
scipy.io.mmwrite("scipy.mtx", sp.coo_array(A))


def market(a):
    out = io.BytesIO()
    scipy.io.mmwrite(out, a)
    return out.getvalue()


def archive(path, style, members):
    with tarfile.open(path, "w:gz", format=style) as tar:
        for name, data in members:
            info = tarfile.TarInfo(name)
            info.size = len(data)
            tar.addfile(info, io.BytesIO(data))


def collection(name):
    return [
        (f"{name}/README.txt", b"About this matrix.\n"),
        (f"{name}/{name}_coord.mtx", market(WHOLE)),
        (f"{name}/{name}.mtx", market(sp.coo_array(A))),
        (f"{name}/{name}_b.mtx", market(A[:, :1])),
    ]


archive("ustar.tar.gz", tarfile.USTAR_FORMAT, collection("n" * 60))
archive("gnu.tar.gz", tarfile.GNU_FORMAT, collection("n" * 120))
archive("pax.tar.gz", tarfile.PAX_FORMAT, collection("é" * 70))
archive("single.tar.gz", tarfile.GNU_FORMAT, [("./._a.mtx", b"\0\5"), ("./a.mtx", market(A))])
archive("several.tar.gz", tarfile.GNU_FORMAT, [("a.mtx", market(A)), ("b.mtx", market(A))])
