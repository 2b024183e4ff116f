"""Writes the arrays of this folder with NumPy and SciPy. Run it in the folder."""
import numpy as np
import scipy.sparse as sparse

first = np.array([[0, 2, 0], [2, 0, 1], [0, 1, 0]])
second = np.array([[0, 0, 3], [0, 0, 0], [3, 0, 0]])
stack = np.stack([first, second])
arcs = np.array([[0, 2, 0], [0, 0, 1], [4, 0, 0]])

np.save("first.npy", stack.astype("f4"))
np.save("last-fortran.npy", np.asfortranarray(stack.transpose(1, 2, 0).astype(">i2")))
np.save("arcs-fortran.npy", np.asfortranarray(arcs.astype("f2")))
np.save("cube.npy", np.stack([first, second, 0 * first]).astype("u1"))
np.save("incidence.npy", np.array([[True, False, False], [True, True, False]]))
np.save("pickle.npy", np.array([[{}, 1], [1, {}]], dtype=object))
np.savez_compressed("years.npz", **{"2020": second, "2019": first, "ids": np.arange(3)})
np.savez("seasons.npz", winter=first, spring=second)
np.savez("mixed.npz", stack=stack, features=np.ones((3, 5)))
for layout in ["csr", "csc", "coo"]:
    sparse.save_npz(layout + ".npz", sparse.coo_matrix(arcs).asformat(layout))
