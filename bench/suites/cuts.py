"""VTK's fastest filters for each cut, set to merge points and to carry the point array."""
import vtk
from peer import load, serve


def on_input(request, *algorithms):
    dataset = load(request["input"])
    for algorithm in algorithms:
        algorithm.SetInputData(dataset)
    return algorithms


def plane(request):
    function = vtk.vtkPlane()
    function.SetOrigin(request["origin"])
    function.SetNormal(request["normal"])
    return function


def merging(algorithm):
    algorithm.MergePointsOn()
    algorithm.InterpolateAttributesOn()
    algorithm.ComputeNormalsOff()
    return algorithm


def surface(request):
    return on_input(request, vtk.vtkDataSetSurfaceFilter(), vtk.vtkGeometryFilter())


def contour(request):
    if request["input"].endswith(".vti"):
        algorithm = vtk.vtkFlyingEdges3D()
        algorithm.ComputeNormalsOff()
    else:
        algorithm = merging(vtk.vtkContour3DLinearGrid())
    algorithm.SetValue(0, request["values"])
    return on_input(request, algorithm)


def cut(request):
    algorithm = merging(vtk.vtk3DLinearGridPlaneCutter())
    algorithm.SetPlane(plane(request))
    return on_input(request, algorithm)


class Dragged:
    """A cutter whose plane moves before each run, and goes back for the result that is compared."""

    def __init__(self, request):
        self.request = request
        self.runs = 0
        (self.cutter,) = cut(request)

    def move_to(self, place):
        x, y, z = self.request["origin"]
        self.cutter.GetPlane().SetOrigin(x + self.request["step"] * place, y, z)

    def Modified(self):
        self.move_to(self.runs % self.request["steps"] - self.request["steps"] / 2)
        self.runs += 1

    def GetOutput(self):
        self.move_to(0)
        self.cutter.Update()
        return self.cutter.GetOutput()

    def __getattr__(self, name):
        return getattr(self.cutter, name)


def drag(request):
    return [Dragged(request)]


def clip(request):
    algorithm = vtk.vtkTableBasedClipDataSet()
    algorithm.SetClipFunction(plane(request))
    return on_input(request, algorithm)


serve({"surface": surface, "contour": contour, "first slice": cut, "further slice": drag, "clip": clip})
