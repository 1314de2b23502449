"""For each file, the greatest difference between our outputs and native VTK's, over each array's size."""
import json
import sys

import numpy
import vtk
from vtk.util.numpy_support import vtk_to_numpy


def run(algorithm, data=None, **settings):
    if data:
        algorithm.SetInputData(data)
    for name, value in settings.items():
        getattr(algorithm, "Set" + name)(value)
    algorithm.Update()
    return algorithm.GetOutput()


def gap(ours, theirs):
    a, b = (array if isinstance(array, numpy.ndarray) else vtk_to_numpy(array) for array in (ours, theirs))
    return float(numpy.abs(a.astype(float) - b).max() / numpy.abs(b).max())


def compare(folder):
    def load(name):
        return run(vtk.vtkXMLUnstructuredGridReader(), FileName=f"{folder}/{name}.vtu")

    def points(data):
        return data.GetPoints().GetData()

    def on_points(data, name):
        return data.GetPointData().GetArray(name)

    data = load("input")
    move = vtk.vtkTransform()
    move.Translate(1, 2, 3)
    move.RotateZ(30)
    move.RotateX(10)
    move.RotateY(20)
    move.Scale(2, 3, 0.5)
    moved = run(vtk.vtkTransformFilter(), data, Transform=move)
    bounds = data.GetBounds()
    heights = run(vtk.vtkElevationFilter(), data, LowPoint=bounds[0::2], HighPoint=bounds[1::2])
    calculator = vtk.vtkArrayCalculator()
    calculator.AddScalarVariable("s", "RandomPointScalars")
    calculator.AddVectorVariable("v", "RandomPointVectors")
    calculator.AddCoordinateVectorVariable("p")
    result = run(calculator, data, Function="cross(v, p) * sin(s) + v * mag(p)", ResultArrayName="Result")
    tensors = vtk_to_numpy(on_points(data, "RandomPointTensors")).reshape(-1, 3, 3)
    principal = numpy.linalg.eigvalsh(tensors)[:, ::-1]
    mises = numpy.sqrt(((principal - numpy.roll(principal, 1, axis=1)) ** 2).sum(axis=1) / 2)
    to_cells = run(vtk.vtkPointDataToCellData(), data).GetCellData()
    to_points = run(vtk.vtkCellDataToPointData(), data).GetPointData()
    # VTK never writes the values of points that are in no cell.
    used = numpy.unique(vtk_to_numpy(data.GetCells().GetConnectivityArray()))
    ours = load("transform")
    return {
        "warpByVector": gap(points(load("warpByVector")), points(run(vtk.vtkWarpVector(), data, ScaleFactor=2))),
        "warpByScalar": gap(points(load("warpByScalar")), points(run(vtk.vtkWarpScalar(), data, ScaleFactor=2))),
        "points": gap(points(ours), points(moved)),
        "vectors": gap(ours.GetPointData().GetVectors(), moved.GetPointData().GetVectors()),
        "normals": gap(ours.GetCellData().GetNormals(), moved.GetCellData().GetNormals()),
        "elevation": gap(on_points(load("elevation"), "Elevation"), on_points(heights, "Elevation")),
        "calculator": gap(on_points(load("calculator"), "Result"), on_points(result, "Result")),
        "stress": gap(on_points(load("stress"), "Result"), numpy.column_stack([principal, mises])),
        "toCells": gap(load("toCells").GetCellData().GetVectors(), to_cells.GetArray("RandomPointVectors")),
        "toPoints": gap(
            vtk_to_numpy(load("toPoints").GetPointData().GetVectors())[used],
            vtk_to_numpy(to_points.GetArray("RandomCellVectors"))[used],
        ),
    }


print(json.dumps([compare(folder) for folder in sys.argv[1:]]))
