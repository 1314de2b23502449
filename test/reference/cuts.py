"""Cuts a file with native VTK, and measures those results beside Cellwright's."""
import json
import sys

import vtk
from load_file import load
from vtk.util.numpy_support import numpy_to_vtk, vtk_to_numpy


def apply(algorithm, dataset):
    algorithm.SetInputData(dataset)
    algorithm.Update()
    return algorithm.GetOutput()


def size(dataset, name):
    simplices = apply(vtk.vtkDataSetTriangleFilter(), dataset)
    sizes = apply(vtk.vtkCellSizeFilter(), simplices).GetCellData().GetArray(name)
    return float(abs(vtk_to_numpy(sizes)).sum())


def corners_only(grid):
    """Some writers list mid-side points in linear cells, on which VTK's filters crash."""
    corners = {vtk.VTK_HEXAHEDRON: 8, vtk.VTK_WEDGE: 6}
    cells, ids = vtk.vtkCellArray(), vtk.vtkIdList()
    for cell in range(grid.GetNumberOfCells()):
        grid.GetCellPoints(cell, ids)
        size = corners.get(grid.GetCellType(cell), ids.GetNumberOfIds())
        cells.InsertNextCell(size, [ids.GetId(k) for k in range(size)])
    grid.SetCells(grid.GetCellTypesArray(), cells)


request = json.load(sys.stdin)
dataset = load(request["file"])
if dataset.IsA("vtkStructuredGrid"):  # VTK 9.1's table-based clip crashes on these.
    dataset = apply(vtk.vtkAppendFilter(), dataset)
if dataset.IsA("vtkUnstructuredGrid"):
    corners_only(dataset)
# VTK interpolates in the array's own type, which would round a contour of bytes.
values = vtk_to_numpy(dataset.GetPointData().GetArray(request["array"])).astype(float)
scalars = numpy_to_vtk(values if values.ndim == 1 else (values**2).sum(axis=1) ** 0.5, deep=True)
scalars.SetName(request["array"])
dataset.GetPointData().AddArray(scalars)
dataset.GetPointData().SetActiveScalars(request["array"])
plane = vtk.vtkPlane()
plane.SetOrigin(request["origin"])
plane.SetNormal(request["normal"])

filters = {
    "surface": vtk.vtkDataSetSurfaceFilter(),
    "slice": vtk.vtkCutter(),
    "contour": vtk.vtkContourFilter(),
    "planeClip": vtk.vtkTableBasedClipDataSet(),
    "valueClip": vtk.vtkTableBasedClipDataSet(),
}
filters["slice"].SetCutFunction(plane)
filters["contour"].SetValue(0, request["value"])
filters["planeClip"].SetClipFunction(plane)
filters["valueClip"].SetValue(request["value"])

answer = {}
for name, algorithm in filters.items():
    measure = "Volume" if name.endswith("Clip") else "Area"
    ours = load(f"{request['folder']}/{name}.vtu")
    answer[name] = [size(ours, measure), size(apply(algorithm, dataset), measure)]
print(json.dumps(answer))
