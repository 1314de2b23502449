"""VTK's static cell locator, alone and under its probe filter."""
import vtk
from peer import load, serve
from vtk.util.numpy_support import vtk_to_numpy


class Rebuilding:
    """Gives a locator the two calls by which an algorithm is timed."""

    def __init__(self, dataset):
        self.dataset = dataset

    def GetClassName(self):
        return "vtkStaticCellLocator"

    def Modified(self):
        self.locator = vtk.vtkStaticCellLocator()
        self.locator.SetDataSet(self.dataset)

    def Update(self):
        self.locator.BuildLocator()


def build(request):
    return [Rebuilding(load(request["input"]))]


def probe(request):
    """The filter builds a new locator from the prototype on each run."""
    algorithm = vtk.vtkProbeFilter()
    algorithm.SetCellLocatorPrototype(vtk.vtkStaticCellLocator())
    algorithm.SetSourceData(load(request["input"]))
    algorithm.SetInputData(load(request["points"]))
    algorithm.Update()
    theirs, ours = (
        vtk_to_numpy(data.GetPointData().GetArray(request["array"]))
        for data in (algorithm.GetOutput(), load(request["probed"]))
    )
    # VTK accepts a cell that misses the point by a thousandth of its size, and extrapolates.
    if abs(theirs - ours).max() > 1e-3:
        raise SystemExit(f"The probes differ by {abs(theirs - ours).max()}")
    return [algorithm]


serve({"build": build, "probe": probe})
