"""Writes cell-reference.json: what native VTK answers for regular and distorted cells.

Run it from this folder with a Python that has VTK 9.1.
"""
import json
import math
import random

import vtk

random.seed(3)


def grid(words):
    return [[int(digit) for digit in word.ljust(3, "0")] for word in words.split()]


def prism(n):
    turns = [2 * math.pi * i / n for i in range(n)]
    return [[math.cos(a), math.sin(a), z] for z in (0, 1) for a in turns]


SHAPES = {
    "Line": grid("000 122"),
    "PolyLine": grid("000 100 120 123"),
    "Triangle": grid("00 20 01"),
    "TriangleStrip": grid("01 00 11 10 21"),
    "Polygon": grid("00 20 31 22 02"),
    "Pixel": grid("00 20 01 21"),
    "Quad": grid("00 20 21 01"),
    "Tetra": grid("000 100 020 003"),
    "Voxel": grid("000 100 020 120 003 103 023 123"),
    "Hexahedron": grid("000 100 110 010 001 101 111 011"),
    "Wedge": grid("000 010 100 001 011 101"),
    "Pyramid": grid("000 200 220 020 113"),
    "PentagonalPrism": prism(5),
    "HexagonalPrism": prism(6),
    "Polyhedron": grid("000 100 110 010 001 101 111 011"),
}
CUBE_FACES = [[int(d) for d in word] for word in "0321 4567 0154 1265 2376 3047".split()]
ADJACENCY = {
    "edgeFaces": "GetEdgeToAdjacentFacesArray",
    "faceNeighbors": "GetFaceToAdjacentFacesArray",
    "pointEdges": "GetPointToIncidentEdgesArray",
    "pointFaces": "GetPointToIncidentFacesArray",
    "pointNeighbors": "GetPointToOneRingPointsArray",
}


def distort(points, shear, shake):
    noise = lambda size: random.uniform(-size, size)
    rows = [[1 + noise(0.2) if i == j else noise(shear) for j in range(3)] for i in range(3)]
    flat = all(point[2] == 0 for point in points)
    shaken = [[x + noise(shake), y + noise(shake), z if flat else z + noise(shake)] for x, y, z in points]
    return [[sum(a * b for a, b in zip(row, point)) + 2 for row in rows] for point in shaken]


def rounded(value):
    if isinstance(value, dict):
        return {key: rounded(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [rounded(item) for item in value]
    return round(value, 9) if isinstance(value, float) else value


def mesh_of(name, points):
    mesh = vtk.vtkUnstructuredGrid()
    mesh.SetPoints(vtk.vtkPoints())
    mesh.GetPoints().SetDataTypeToDouble()
    for point in points:
        mesh.GetPoints().InsertNextPoint(point)
    ids = list(range(len(points)))
    if name == "Polyhedron":
        ids = [6] + [n for face in CUBE_FACES for n in [4, *face]]
    listed = vtk.vtkIdList()
    for n in ids:
        listed.InsertNextId(n)
    mesh.InsertNextCell(getattr(vtk, "vtk" + name)().GetCellType(), listed)
    return mesh


def ids_of(cell):
    return [cell.GetPointId(k) for k in range(cell.GetNumberOfPoints())]


def position(cell, x):
    closest, coords, weights = [0.0] * 3, [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
    sub, distance = vtk.reference(0), vtk.reference(0.0)
    status = cell.EvaluatePosition(x, closest, sub, coords, distance, weights)
    return dict(x=x, status=status, closest=closest, coords=coords, weights=weights,
                subId=int(sub), squaredDistance=float(distance))


def describe(name, points, form):
    points = rounded(points)
    mesh = mesh_of(name, points)
    cell = mesh.GetCell(0)
    if name == "Polygon":
        cell.SetUseMVCInterpolation(True)
    n, dimension = len(points), cell.GetCellDimension()
    p = [0.41, 0.23, 0.33][:dimension] + [0.0] * (3 - dimension)
    sub = int(name in ("PolyLine", "TriangleStrip"))
    x, weights = [0.0] * 3, [0.0] * n
    cell.EvaluateLocation(vtk.reference(sub), p, x, weights)
    x = rounded(x)
    values = rounded([random.random() for _ in range(n)])
    gradient = [0.0] * 3
    cell.Derivatives(sub, p, values, 1, gradient)
    boundary = vtk.vtkIdList()
    cell.CellBoundary(sub, p, boundary)
    start = rounded([a + b for a, b in zip(x, (1.3, -2.1, 4))])
    end = rounded([2 * a - b for a, b in zip(x, start)])
    t = vtk.reference(0.0)
    hit = cell.IntersectWithLine(start, end, 1e-6, t, [0.0] * 3, [0.0] * 3, vtk.reference(0))
    sizes = vtk.vtkCellSizeFilter()
    sizes.SetInputData(mesh)
    sizes.Update()
    measure = ["Length", "Area", "Volume"][dimension - 1]
    center = [0.0] * 3
    cell.GetParametricCenter(center)
    record = dict(
        name=name, form=form, type=cell.GetCellType(), points=points, p=p, subId=sub, weights=weights,
        inside=position(cell, x), outside=position(cell, start), values=values, gradient=gradient,
        boundary=sorted(boundary.GetId(k) for k in range(boundary.GetNumberOfIds())),
        line=dict(start=start, end=end, hit=hit, t=float(t)), center=center,
        size=sizes.GetOutput().GetCellData().GetArray(measure).GetValue(0),
    )
    if name == "Polyhedron":
        record["listedFaces"] = CUBE_FACES
    elif form == "regular":
        record["edges"] = [ids_of(cell.GetEdge(i)) for i in range(cell.GetNumberOfEdges())]
        record["faces"] = [ids_of(cell.GetFace(i)) for i in range(cell.GetNumberOfFaces())]
        record["parametricCoords"] = cell.GetParametricCoords() if cell.IsPrimaryCell() and name != "Polygon" else None
        if dimension == 3:
            counts = dict(edge=cell.GetNumberOfEdges(), face=cell.GetNumberOfFaces(), poin=n)
            record["adjacency"] = {
                key: [[k for k in getattr(cell, method)(i) if k >= 0] for i in range(counts[key[:4]])]
                for key, method in ADJACENCY.items()
            }
    return record


def simplices():
    points = rounded(distort(SHAPES["Tetra"], 0.3, 0.1))
    x, outer, inner, weights = [2.2, 2.4, 2.5], [0.0] * 3, [0.0] * 3, [0.0] * 4
    outer_radius = math.sqrt(vtk.vtkTetra.Circumsphere(*points, outer))
    inner_radius = vtk.vtkTetra.Insphere(*points, inner)
    vtk.vtkTetra.BarycentricCoords(x, *points, weights)
    flat, normal = [[0.0] * 2 for _ in range(3)], [0.0] * 3
    vtk.vtkTriangle.ProjectTo2D(*points[:3], *flat)
    vtk.vtkTriangle.ComputeNormal(*points[:3], normal)
    quadric = [[0.0] * 4 for _ in range(4)]
    vtk.vtkTriangle.ComputeQuadric(*points[:3], quadric)
    return dict(
        points=points, x=x, circumsphere=outer + [outer_radius], insphere=inner + [inner_radius],
        weights=weights, volume=vtk.vtkTetra.ComputeVolume(*points), flat=flat, normal=normal,
        area=vtk.vtkTriangle.TriangleArea(*points[:3]), quadric=quadric,
    )


cells = []
for name, points in SHAPES.items():
    aligned = name in ("Pixel", "Voxel")
    cells.append(describe(name, points, "regular"))
    cells.append(describe(name, distort(points, 0 if aligned else 0.25, 0), "sheared"))
    if not aligned and name != "Polyhedron":
        cells.append(describe(name, distort(points, 0.25, 0.08), "distorted"))
with open("cell-reference.json", "w") as file:
    json.dump(rounded(dict(cells=cells, simplices=simplices())), file, separators=(",", ":"))
