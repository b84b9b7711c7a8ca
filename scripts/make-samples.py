#!/usr/bin/env python3
"""Writes the readers' test files with SciPy, NumPy, pandas, petsc4py, tarfile and Octave, so that
they are not our own idea of those formats. Run it from the project's root."""

import io
import os
import subprocess
import tarfile

import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse as sp
from petsc4py import PETSc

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


class Pipe(io.BytesIO):
    """A stream that cannot seek, so that zipfile puts the sizes after each member."""

    def seek(self, *_):
        raise OSError("not seekable")


for name, compressed in ("piped", True), ("piped-stored", False):
    pipe = Pipe()
    sp.save_npz(pipe, sp.csr_matrix(A), compressed=compressed)
    with open(f"{name}.npz", "wb") as file:
        file.write(pipe.getvalue())
np.savez("named.npz", K=A, b=A[:, 0])

S = sp.coo_matrix(A)
entries = pd.DataFrame({"row": S.row, "col": S.col, "value": S.data})
entries.to_csv("pandas-triplets.csv")
entries.to_csv("pandas-triplets.tsv", sep="\t")
entries[["value", "col", "row"]].to_csv("pandas-german.csv", sep=";", decimal=",", index=False)
pd.DataFrame(A).to_csv("pandas-dense.csv")
pd.DataFrame(A).to_csv("pandas-dense.tsv", sep="\t")
pd.DataFrame(A).to_csv("pandas-numbered.csv", index=False)
pd.DataFrame(A, index=list("wxyz"), columns=list("wxyz")).to_csv("pandas-named.csv")

scipy.io.savemat("scipy.mat", {"A": S, "b": A[:, :1], "note": "text", "n": 4})
problem = {"name": "x/y", "Zeros": S * 0, "A": S, "b": A[:, :1], "aux": {"coord": WHOLE}, "id": 7}
scipy.io.savemat("problem.mat", {"Problem": problem}, do_compression=True)

OCTAVE = """
A = [4 0 -1.5 0; 0.1 2 0 0; 0 0 0 7e-30; 3 0 0 -5];
S = sparse(A); Z = S * i; L = S != 0; W = int16([1 2 3; 4 5 100]); F = single(W);
C = {'text', S}; model(1).K = A; model(2).K = 2 * A;
save -v6 octave-v6.mat S
save -v7 octave-v7.mat A
save -v6 several.mat Z S L W F C model
save -text octave-sparse.txt S
save -text octave-dense.txt A
[r, c, v] = find(S); T = [r c v];
save -ascii -double octave-triplets.txt T
"""
subprocess.run(
    ["octave-cli", "--eval", "save_header_format_string('# Created by Octave');" + OCTAVE],
    check=True,
)


def petsc(path, *objects, layout=None):
    viewer = PETSc.Viewer().createBinary(path, "w")
    if layout is not None:
        viewer.pushFormat(layout)
    for item in objects:
        item.view(viewer)
    viewer.destroy()
    os.remove(path + ".info")


R = S.tocsr()
aij = PETSc.Mat().createAIJ(A.shape, csr=(R.indptr, R.indices, R.data))
vector = PETSc.Vec().createWithArray(A[:, 0].copy())
petsc("sparse.petsc", aij)
petsc("system.petsc", aij, PETSc.IS().createGeneral([2, 0, 1]), vector)
petsc("dense.petsc", aij.copy().convert("dense"), layout=PETSc.Viewer.Format.NATIVE)
