"""Prints actor-reference.json: the matrices of vtkActor, vtkAssembly and vtkFollower."""
import json
import random
import vtk

random.seed(8)


def three(size):
    return [round(random.uniform(-size, size), 2) for _ in range(3)]


def placement(with_matrix):
    options = dict(position=three(9), origin=three(2), scale=three(3), orientation=three(800))
    if with_matrix:
        options["matrix"] = [*three(2), 0, *three(2), 0, *three(2), 0, *three(5), 1]
    return options


def place(prop, options):
    prop.SetPosition(options["position"])
    prop.SetOrigin(options["origin"])
    prop.SetScale(options["scale"])
    prop.SetOrientation(options["orientation"])
    if "matrix" in options:
        matrix = vtk.vtkMatrix4x4()
        matrix.DeepCopy(options["matrix"])
        matrix.Transpose()
        prop.SetUserMatrix(matrix)
    return prop


def columns(matrix):
    return [matrix.GetElement(row, column) for column in range(4) for row in range(4)]


def nested(chain):
    """The chain runs from the outermost assembly to an actor that shows the unit square."""
    square = vtk.vtkPlaneSource()
    square.SetOrigin(0, 0, 0)
    square.SetPoint1(1, 0, 0)
    square.SetPoint2(0, 1, 0)
    mapper = vtk.vtkPolyDataMapper()
    mapper.SetInputConnection(square.GetOutputPort())
    prop = place(vtk.vtkActor(), chain[-1])
    prop.SetMapper(mapper)
    for options in reversed(chain[:-1]):
        assembly = place(vtk.vtkAssembly(), options)
        assembly.AddPart(prop)
        prop = assembly
    prop.InitPathTraversal()
    matrix = prop.GetNextPath().GetLastNode().GetMatrix() if chain[1:] else prop.GetMatrix()
    return dict(chain=chain, matrix=columns(matrix), bounds=prop.GetBounds())


def following(parallel):
    pose = dict(position=three(40), focalPoint=three(3), viewUp=three(1), parallel=parallel)
    camera = vtk.vtkCamera()
    camera.SetPosition(pose["position"])
    camera.SetFocalPoint(pose["focalPoint"])
    camera.SetViewUp(pose["viewUp"])
    camera.SetParallelProjection(parallel)
    options = placement(False)
    follower = place(vtk.vtkFollower(), options)
    follower.SetCamera(camera)
    return dict(pose=pose, options=options, matrix=columns(follower.GetMatrix()))


chains = [[placement(i % 2 == 1) for i in range(start, start + n)] for n in (1, 2, 4) for start in (0, 1)]
print(json.dumps(dict(nested=[nested(c) for c in chains], followers=[following(p) for p in (False, False, True)])))
