"""Prints what native VTK measures on each requested file, at every so many points and cells."""
import json
import sys

import vtk
from vtk.util.numpy_support import numpy_to_vtk, vtk_to_numpy


def run(algorithm, data):
    algorithm.SetInputDataObject(data)
    algorithm.Update()
    return algorithm.GetOutput()


def measure(file, name, stride):
    reader = vtk.vtkDataSetReader() if file.endswith(".vtk") else vtk.vtkXMLGenericDataObjectReader()
    reader.SetFileName(file)
    reader.Update()
    data = reader.GetOutput()
    doubles = numpy_to_vtk(vtk_to_numpy(data.GetPointData().GetArray(name)).astype(float), deep=True)
    doubles.SetName(name)
    data.GetPointData().AddArray(doubles)
    sample = lambda array: vtk_to_numpy(array)[::stride].ravel().tolist()
    gradient = vtk.vtkGradientFilter()
    gradient.SetInputArrayToProcess(0, 0, 0, 0, name)
    is_flow = doubles.GetNumberOfComponents() == 3
    gradient.SetComputeDivergence(is_flow)
    gradient.SetComputeVorticity(is_flow)
    gradient.SetComputeQCriterion(is_flow)
    derived = run(gradient, data).GetPointData()
    names = {"gradient": "Gradients"}
    if is_flow:
        names.update(divergence="Divergence", vorticity="Vorticity", qCriterion="Q-criterion")
    simplices = run(vtk.vtkDataSetTriangleFilter(), data)
    volumes = lambda of: run(vtk.vtkCellSizeFilter(), of).GetCellData().GetArray("Volume")
    sizes = abs(vtk_to_numpy(volumes(simplices)))
    corners = vtk_to_numpy(simplices.GetCells().GetConnectivityArray()).reshape(-1, 4)
    means = vtk_to_numpy(doubles)[corners].mean(axis=1)
    return {
        "derived": {ours: sample(derived.GetArray(theirs)) for ours, theirs in names.items()},
        "centers": sample(run(vtk.vtkCellCenters(), data).GetPoints().GetData()),
        "sizes": sample(volumes(data)),
        "volume": float(sizes.sum()),
        "integral": (sizes @ means).ravel().tolist(),
    }


print(json.dumps([measure(*request) for request in json.load(sys.stdin)]))
