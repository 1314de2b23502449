"""Writes curved-reference.json: native VTK's nodes and shape functions for curved cells.

Run it from this folder with a Python that has VTK 9.1. It also writes hexahedron-0.1.vtu, in the
node order of XML files before version 2.1, and records the order in which VTK reads that file.
"""
import json

import vtk

P = [0.31, 0.23, 0.17]
# Each shape's type of Lagrange cell, its size for some degrees, and some degrees that differ.
LAGRANGE = {
    68: (lambda r, s, t: r + 1, []),
    69: (lambda r, s, t: (r + 1) * (r + 2) // 2, []),
    70: (lambda r, s, t: (r + 1) * (s + 1), [(2, 4, 0), (3, 1, 0)]),
    71: (lambda r, s, t: (r + 1) * (r + 2) * (r + 3) // 6, []),
    72: (lambda r, s, t: (r + 1) * (s + 1) * (t + 1), [(2, 3, 4), (3, 1, 2)]),
    73: (lambda r, s, t: (r + 1) * (r + 2) * (t + 1) // 2, [(2, 2, 4), (4, 4, 1)]),
}


def ids_of(cell):
    return [cell.GetPointId(k) for k in range(cell.GetNumberOfPoints())]


def describe(kind, size=None, degrees=None):
    cell = vtk.vtkGenericCell.InstantiateCell(kind)
    size = size or cell.GetNumberOfPoints()
    cell.GetPoints().SetNumberOfPoints(size)
    cell.GetPointIds().SetNumberOfIds(size)
    for i in range(size):
        cell.GetPointIds().SetId(i, i)
    lagrange = kind - 7 if kind >= 75 else kind
    if lagrange in (70, 72, 73):
        cell.SetOrder(*{70: degrees[:2], 72: degrees, 73: (*degrees, size)}[lagrange])
    cell.Initialize()
    dimension = cell.GetCellDimension()
    p = P[:dimension] + [0.0] * (3 - dimension)
    nodes = list(cell.GetParametricCoords())[: 3 * size]
    at = p
    if kind == 37:  # Its domain is a pyramid in the upper half of the cube.
        at = [0.5 + (x - 0.5) * (1 - p[2]) for x in p[:2]] + [0.5 + p[2] / 2]
    weights = [0.0] * size
    if kind in (31, 32):  # Their InterpolateFunctions asks for the wrong number of weights.
        cell.EvaluateLocation(vtk.reference(0), p, [0.0] * 3, weights)
    else:
        cell.InterpolateFunctions(at, weights)
    record = dict(name=cell.GetClassName()[3:], type=kind, degrees=degrees, p=p)
    record["nodes"] = [round(x, 6) for x in nodes]
    record["weights"] = [round(w, 12) for w in weights]
    if kind < 68:
        record["edges"] = [ids_of(cell.GetEdge(i)) for i in range(cell.GetNumberOfEdges())]
        record["faces"] = [ids_of(cell.GetFace(i)) for i in range(cell.GetNumberOfFaces())]
    return record


cells = [describe(kind) for kind in [*range(21, 36), 37]]
cells += [describe(69, 7), describe(71, 15), describe(73, 21, (2, 2, 2))]
for kind, (size_of, uneven) in LAGRANGE.items():
    for degrees in [(n, n, n) for n in range(1, 6)] + uneven:
        cells.append(describe(kind, size_of(*degrees), degrees))
    for degrees in [(2, 2, 2), (4, 4, 4)] + uneven[:1]:  # Bézier cells
        cells.append(describe(kind + 7, size_of(*degrees), degrees))


def array(kind, name, values, components=1):
    text = " ".join(map(str, values))
    return f'<DataArray type="{kind}" Name="{name}" NumberOfComponents="{components}" format="ascii">{text}</DataArray>'


with open("hexahedron-0.1.vtu", "w") as file:
    file.write(f"""<VTKFile type="UnstructuredGrid" version="0.1"><UnstructuredGrid>
<Piece NumberOfPoints="60" NumberOfCells="1">
<CellData HigherOrderDegrees="HigherOrderDegrees">{array("Int32", "HigherOrderDegrees", [2, 3, 4], 3)}</CellData>
<Points>{array("Float32", "Points", [0] * 180, 3)}</Points>
<Cells>{array("Int32", "connectivity", range(60))}{array("Int32", "offsets", [60])}{array("UInt8", "types", [72])}</Cells>
</Piece></UnstructuredGrid></VTKFile>
""")
reader = vtk.vtkXMLUnstructuredGridReader()
reader.SetFileName("hexahedron-0.1.vtu")
reader.Update()
with open("curved-reference.json", "w") as file:
    old = ids_of(reader.GetOutput().GetCell(0))
    json.dump(dict(cells=cells, oldHexahedron=old), file, separators=(",", ":"))
