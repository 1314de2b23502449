"""Native VTK's side of the benchmarks. A suite's script gives `serve` its jobs."""
import json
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


def take_turn(algorithm, ms, runs):
    times = []
    while len(times) < runs or sum(times) < ms:
        times.append(run_ms(algorithm))
    return times


def fastest_of(algorithms):
    if len(algorithms) == 1:
        return algorithms[0]
    return min(algorithms, key=lambda algorithm: min(take_turn(algorithm, 0, 3)))


def serve(jobs):
    """Times the fastest of the algorithms that a job offers, in the turns of own-process.ts."""
    request = json.loads(sys.argv[1])
    fastest = None
    for line in sys.stdin:
        if fastest is None:
            fastest = fastest_of(jobs[request["job"]](request))
        print(json.dumps(take_turn(fastest, *json.loads(line))), flush=True)
    answer = {"peer": f"{fastest.GetClassName()} {vtk.vtkVersion.GetVTKVersion()}"}
    if "ours" in request:
        answer["sizes"] = [measure(load(request["ours"])), measure(fastest.GetOutput())]
    print(json.dumps(answer))
