"""Meshes bracket.geo with Gmsh, solves it with CalculiX and writes bracket.vtu. Units: mm, N, MPa."""

import subprocess
import tempfile
from pathlib import Path

import meshio
import numpy as np
import vtk
from numpy.typing import NDArray
from vtk.util.numpy_support import numpy_to_vtk

Floats = NDArray[np.float64]
Ids = NDArray[np.int64]

HERE = Path(__file__).resolve().parent
LOAD = np.array([0.0, 9000.0, 12000.0])  # the shaft's pull on the bore
YOUNG, POISSON = 210000.0, 0.3


def run(folder: Path, *command: str) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    # CalculiX exits with 0 after some errors.
    if done.returncode != 0 or "*ERROR" in done.stdout:
        raise SystemExit(f"{command[0]} failed:\n{done.stdout[-2000:]}{done.stderr}")


def group(mesh: meshio.Mesh, name: str, kind: str) -> Ids:
    return mesh.cells_dict[kind][mesh.cell_sets_dict[name][kind]].astype(np.int64)


def bearing_forces(points: Floats, bore: Ids) -> Floats:
    """Nodal forces of a pressure that falls as a cosine over the loaded half of the bore."""
    a, b, c = points[bore[:, :3].T]
    areas = np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2
    # A six-node triangle passes a pressure to its mid-side nodes alone, a third to each.
    weights = np.bincount(bore[:, 3:].ravel(), np.repeat(areas / 3, 3), len(points))
    centre = np.average(points, axis=0, weights=weights)
    radial = (points - centre) * [0, 1, 1]
    forces = radial * (weights * np.maximum(radial @ LOAD, 0))[:, None]
    return forces * np.linalg.norm(LOAD) / np.linalg.norm(forces.sum(axis=0))


def deck(points: Floats, tetrahedra: Ids, fixed: Ids, forces: Floats) -> str:
    """The CalculiX input. C3D10 orders its nodes as VTK and meshio do, but counts from 1."""
    return "\n".join([
        "*NODE, NSET=NODES",
        *(f"{i}, {x:.9f}, {y:.9f}, {z:.9f}" for i, (x, y, z) in enumerate(points, 1)),
        "*ELEMENT, TYPE=C3D10, ELSET=BODY",
        *(", ".join(map(str, [i, *nodes])) for i, nodes in enumerate(tetrahedra + 1, 1)),
        "*MATERIAL, NAME=STEEL", "*ELASTIC", f"{YOUNG}, {POISSON}",
        "*SOLID SECTION, ELSET=BODY, MATERIAL=STEEL",
        "*BOUNDARY", *(f"{node}, 1, 3" for node in fixed + 1),
        "*STEP", "*STATIC",
        "*CLOAD", *(f"{i + 1}, {k + 1}, {forces[i, k]:.9e}" for i, k in np.argwhere(forces)),
        "*NODE FILE", "U, RF", "*EL FILE", "S",
        "*EL PRINT, ELSET=BODY", "ELSE, EVOL",
        "*END STEP", "",
    ])


def nodal_result(frd: str, name: str) -> Floats:
    """One block of a .frd file: a row is a 13-character key, then values of 12 characters."""
    block = frd.split(f"\n -4  {name} ")[1].split("\n -3")[0]
    rows = [row for row in block.splitlines() if row.startswith(" -1")]
    return np.array([[float(row[i : i + 12]) for i in range(13, len(row), 12)] for row in rows])


def element_result(dat: str, heading: str) -> Floats:
    """One table of a .dat file: a heading, a blank line, then rows of element and value."""
    return np.loadtxt(dat.split(heading)[1].split("\n\n")[1].splitlines())[:, 1]


def check_balance(name: str, actual: Floats, expected: Floats) -> None:
    error = np.linalg.norm(actual - expected) / np.linalg.norm(expected)
    print(f"{name}: {np.round(actual, 1)}, relative error {error:.1e}")
    if not error < 1e-3:
        raise SystemExit(f"{name} should be {expected}; bracket.vtu was not written")


def von_mises(tensor: Floats) -> Floats:
    normal, shear = tensor[:, :3], tensor[:, 3:]
    differences = normal - np.roll(normal, 1, axis=1)
    return np.sqrt((differences**2).sum(axis=1) / 2 + 3 * (shear**2).sum(axis=1))


def float_array(name: str, values: Floats, components: str = "") -> vtk.vtkDataArray:
    array = numpy_to_vtk(values.astype(np.float32), deep=True)
    array.SetName(name)
    for i, component in enumerate(components.split()):
        array.SetComponentName(i, component)
    return array


def write(points: Floats, tetrahedra: Ids, displacement: Floats, tensor: Floats, density: Floats) -> None:
    """Writes linear tetrahedra on the corner nodes."""
    # Cells that share nodes compress better side by side.
    order = np.argsort(tetrahedra[:, :4].max(axis=1), kind="stable")
    corners, connectivity = np.unique(tetrahedra[order, :4].ravel(), return_inverse=True)
    cells = vtk.vtkCellArray()
    cells.Use32BitStorage()
    for cell in connectivity.reshape(-1, 4).tolist():
        cells.InsertNextCell(4, cell)

    grid = vtk.vtkUnstructuredGrid()
    grid.SetPoints(vtk.vtkPoints())
    grid.GetPoints().SetData(float_array("Points", points[corners]))
    grid.SetCells(vtk.VTK_TETRA, cells)
    data = grid.GetPointData()
    data.SetScalars(float_array("stress", von_mises(tensor[corners])))
    data.SetVectors(float_array("displacement", displacement[corners]))
    data.AddArray(float_array("stress_tensor", tensor[corners], "XX YY ZZ XY YZ XZ"))
    grid.GetCellData().AddArray(float_array("strain_energy_density", density[order]))

    writer = vtk.vtkXMLUnstructuredGridWriter()
    writer.SetInputData(grid)
    writer.SetFileName(str(HERE / "bracket.vtu"))
    writer.SetCompressorTypeToZLib()
    writer.SetCompressionLevel(9)
    writer.EncodeAppendedDataOff()
    if not writer.Write():
        raise SystemExit("Could not write bracket.vtu")
    print(f"bracket.vtu: {len(corners)} points, {len(order)} tetrahedra")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(folder, "gmsh", "-3", str(HERE / "bracket.geo"), "-o", "bracket.msh")
        mesh = meshio.read(folder / "bracket.msh", "gmsh")
        points, tetrahedra = mesh.points, group(mesh, "steel", "tetra10")
        fixed = np.unique(group(mesh, "bolts", "triangle6"))
        forces = bearing_forces(points, group(mesh, "bore", "triangle6"))
        (folder / "bracket.inp").write_text(deck(points, tetrahedra, fixed, forces))
        run(folder, "ccx", "bracket")
        frd, dat = (folder / "bracket.frd").read_text(), (folder / "bracket.dat").read_text()

    displacement, reactions = nodal_result(frd, "DISP"), nodal_result(frd, "FORC")[fixed]
    energy, volume = element_result(dat, "internal energy"), element_result(dat, "volume (")
    check_balance("Reaction force", reactions.sum(axis=0), -LOAD)
    moment = np.cross(points, forces).sum(axis=0)
    check_balance("Reaction moment", np.cross(points[fixed], reactions).sum(axis=0), -moment)
    check_balance("Strain energy", energy.sum(), (forces * displacement).sum() / 2)
    write(points, tetrahedra, displacement, nodal_result(frd, "STRESS"), energy / volume)


if __name__ == "__main__":
    main()
