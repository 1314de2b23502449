"""Native VTK's probes and streamlines, for the requests on standard input."""
import json
import sys

import numpy
import vtk
from load_file import load
from vtk.util.numpy_support import numpy_to_vtk, vtk_to_numpy


def cloud(coords):
    points = vtk.vtkPoints()
    points.SetData(numpy_to_vtk(numpy.array(coords, dtype=float).reshape(-1, 3), deep=True))
    dataset = vtk.vtkPolyData()
    dataset.SetPoints(points)
    return dataset


def listed(attributes, name):
    assert attributes.HasArray(name), f"VTK has no array {name}"
    return vtk_to_numpy(attributes.GetArray(name)).astype(float).ravel().tolist()


def probe(request):
    algorithm = vtk.vtkProbeFilter()
    algorithm.SetCellLocatorPrototype(vtk.vtkStaticCellLocator())
    algorithm.SetSourceData(load(request["file"]))
    algorithm.SetInputData(cloud(request["points"]))
    algorithm.Update()
    data = algorithm.GetOutput().GetPointData()
    return {"values": listed(data, request["array"]), "mask": listed(data, "vtkValidPointMask")}


def streamlines(request):
    tracer = vtk.vtkStreamTracer()
    tracer.SetInputData(load(request["file"]))
    tracer.SetSourceData(cloud(request["seeds"]))
    tracer.SetIntegratorTypeToRungeKutta45()
    tracer.SetIntegrationDirectionToBoth()
    tracer.SetMaximumPropagation(request["maxLength"])
    tracer.SetMaximumNumberOfSteps(100000)
    tracer.SetInitialIntegrationStep(0.01)
    tracer.SetMinimumIntegrationStep(0.001)
    tracer.SetMaximumIntegrationStep(0.02)
    tracer.Update()
    output = tracer.GetOutput()
    offsets = vtk_to_numpy(output.GetLines().GetOffsetsArray())
    last = vtk_to_numpy(output.GetLines().GetConnectivityArray())[offsets[1:] - 1]
    return {
        "seeds": listed(output.GetCellData(), "SeedIds"),
        "ends": vtk_to_numpy(output.GetPoints().GetData())[last].tolist(),
        "times": numpy.array(listed(output.GetPointData(), "IntegrationTime"))[last].tolist(),
    }


requests = json.load(sys.stdin)
probes = [probe(request) for request in requests["probes"]]
print(json.dumps({"probes": probes, "lines": streamlines(requests["lines"])}))
