"""Native VTK's side of the benchmarks. A suite's script gives `serve` its jobs."""
import json
import statistics
import sys
import time

import vtk
from vtk.util.numpy_support import vtk_to_numpy


def load(path):
    reader = vtk.vtkXMLGenericDataObjectReader()
    reader.SetFileName(path)
    reader.Update()
    return reader.GetOutput()


def measure(dataset):
    """The volume of a dataset's solids, or else the area of its faces."""
    sizes = vtk.vtkCellSizeFilter()
    sizes.SetInputData(dataset)
    sizes.Update()
    data = sizes.GetOutput().GetCellData()
    volume, area = (float(vtk_to_numpy(data.GetArray(name)).sum()) for name in ("Volume", "Area"))
    return volume or area


def run_ms(algorithm):
    algorithm.Modified()
    started = time.perf_counter()
    algorithm.Update()
    return 1000 * (time.perf_counter() - started)


def median_ms(algorithm, request):
    """Leaves out a first, cold run, and repeats by the same rule as timing.ts."""
    least, most = request["runs"]
    run_ms(algorithm)
    times = []
    while len(times) < least or (len(times) < most and sum(times) < 1000 * request["seconds"]):
        times.append(run_ms(algorithm))
    return statistics.median(times)


def serve(jobs):
    """Times the fastest of the algorithms that a job offers for the request in the arguments."""
    request = json.loads(sys.argv[1])
    timed = [(median_ms(each, request), each) for each in jobs[request["job"]](request)]
    ms, fastest = min(timed, key=lambda pair: pair[0])
    answer = {"peer": f"{fastest.GetClassName()} {vtk.vtkVersion.GetVTKVersion()}", "peerMs": ms}
    if "ours" in request:
        answer["sizes"] = [measure(load(request["ours"])), measure(fastest.GetOutput())]
    print(json.dumps(answer))
