"""Runs VTK's extracting and polygon filters on each file, and measures the results."""
import json
import sys

import numpy as np
import vtk
from vtk.util.numpy_support import vtk_to_numpy

EDGE_KINDS = ("Boundary", "Feature", "NonManifold", "Manifold")


def run(kind, data, **settings):
    algorithm = getattr(vtk, kind)()
    algorithm.SetInputData(data)
    for name, value in settings.items():
        getattr(algorithm, "Set" + name)(value)
    algorithm.Update()
    return algorithm.GetOutputDataObject(0)


def load(path):
    legacy = path.endswith(".vtk")
    reader = vtk.vtkDataSetReader() if legacy else vtk.vtkXMLGenericDataObjectReader()
    reader.SetFileName(path)
    reader.Update()
    return reader.GetOutput()


def points(data):
    return np.array([data.GetPoint(i) for i in range(data.GetNumberOfPoints())]).reshape(-1, 3)


def measure(data):
    """The counts, and the sum of the points' squared distances from the origin."""
    return [data.GetNumberOfCells(), data.GetNumberOfPoints(), float((points(data) ** 2).sum())]


def measure_normals(data):
    normals = vtk_to_numpy(data.GetPointData().GetNormals())
    return [data.GetNumberOfPoints(), float((normals * points(data)).sum())]


def edges(skin, *kinds):
    flags = {f"{k}Edges": k in kinds for k in EDGE_KINDS}
    return run("vtkFeatureEdges", skin, **flags).GetNumberOfCells()


def decimation_error(skin):
    triangles = run("vtkTriangleFilter", skin)
    locator = vtk.vtkStaticCellLocator()
    locator.SetDataSet(run("vtkQuadricDecimation", triangles, TargetReduction=0.9))
    locator.BuildLocator()
    nearest, cell, part, square = [0.0] * 3, vtk.reference(0), vtk.reference(0), vtk.reference(0.0)
    worst = 0
    for point in points(triangles):
        locator.FindClosestPoint(point, nearest, cell, part, square)
        worst = max(worst, float(square))
    return worst**0.5


def append(*parts):
    algorithm = vtk.vtkAppendFilter()
    algorithm.MergePointsOn()
    for part in parts:
        algorithm.AddInputData(part)
    algorithm.Update()
    return algorithm.GetOutput()


def every_seventh_cell(data):
    ids = vtk.vtkIdList()
    for cell in range(3, data.GetNumberOfCells(), 7):
        ids.InsertNextId(cell)
    return run("vtkExtractCells", data, CellList=ids)


def of_volume(data, array, low, high):
    data.GetPointData().SetActiveScalars(array)
    ends = {"LowerThreshold": low, "UpperThreshold": high}
    some = run("vtkThreshold", data, AllScalars=False, **ends)
    shrunk = run("vtkShrinkFilter", some, ShrinkFactor=0.8)
    answer = {
        "threshold": measure(some),
        "allPoints": measure(run("vtkThreshold", data, AllScalars=True, **ends)),
        "shrink": measure(shrunk),
        "append": measure(append(some, data)),
        "allEdges": measure(run("vtkExtractEdges", some)),
        "extractCells": measure(every_seventh_cell(data)),
        "outline": measure(run("vtkOutlineFilter", data)),
    }
    regions = run("vtkConnectivityFilter", some, ExtractionMode=5, ColorRegions=True)
    labels = vtk_to_numpy(regions.GetCellData().GetArray("RegionId"))
    answer["regions"] = sorted(np.bincount(labels).tolist(), reverse=True)
    cropper = {"vtkStructuredPoints": "vtkExtractVOI", "vtkStructuredGrid": "vtkExtractGrid"}
    if data.GetClassName() in cropper:
        kind = cropper[data.GetClassName()]
        answer["extent"] = measure(run(kind, data, VOI=(2, 14, 3, 18, 0, 9), SampleRate=(2, 3, 1)))
    return answer


def of_surface(skin):
    # VTK 9.1 splits the wrong points where there are vertex cells too.
    polygons = vtk.vtkPolyData()
    polygons.SetPoints(skin.GetPoints())
    polygons.SetPolys(skin.GetPolys())
    skin = polygons
    split = run("vtkPolyDataNormals", skin, Splitting=True)
    smooth = run("vtkPolyDataNormals", skin, Splitting=False)
    line = unit_line()
    glyphs = run("vtkGlyph3D", smooth, SourceData=line, VectorMode=1, ScaleMode=3, ScaleFactor=0.5)
    sharp = run("vtkFeatureEdges", skin, BoundaryEdges=True)
    return {
        "normals": measure_normals(smooth),
        "split": measure_normals(split),
        "edges": [edges(skin, kind) for kind in EDGE_KINDS],
        "merge": measure(run("vtkCleanPolyData", split))[1:],
        "glyphs": measure(glyphs),
        "tubes": measure(run("vtkTubeFilter", sharp, Radius=0.01, NumberOfSides=6))[1:],
        "decimationError": decimation_error(skin),
    }


def unit_line():
    source = vtk.vtkLineSource()
    source.SetPoint1(0, 0, 0)
    source.SetPoint2(1, 0, 0)
    source.Update()
    return source.GetOutput()


answers = {}
for path, *rest in json.load(sys.stdin):
    answers[path] = of_volume(load(path), *rest) if rest else of_surface(load(path))
print(json.dumps(answers))
