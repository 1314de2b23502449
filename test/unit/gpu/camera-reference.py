"""Prints camera-reference.json: what vtkCamera and vtkRenderer make of a few poses."""
import json
import vtk

POSES = [
    dict(position=[0, 0, 1], focalPoint=[0, 0, 0], viewUp=[0, 1, 0], viewAngle=30),
    dict(position=[3, -4, 2.5], focalPoint=[0.5, 1, -1], viewUp=[0, 0, 1], viewAngle=45),
    dict(position=[337100, 4261900, 2400], focalPoint=[335000, 4263000, 1700], viewUp=[0.1, 0.2, 1], viewAngle=20),
]
BOUNDS = [-1, 2, 0, 5, 3, 3.5]


def camera_at(pose):
    camera = vtk.vtkCamera()
    camera.SetPosition(pose["position"])
    camera.SetFocalPoint(pose["focalPoint"])
    camera.SetViewUp(pose["viewUp"])
    camera.SetViewAngle(pose["viewAngle"])
    camera.OrthogonalizeViewUp()
    camera.SetClippingRange(0.5, 40)
    return camera


def columns(matrix):
    return [matrix.GetElement(row, column) for column in range(4) for row in range(4)]


def after(pose, move):
    camera = camera_at(pose)
    move(camera)
    return dict(focalPoint=camera.GetFocalPoint(), view=columns(camera.GetViewTransformMatrix()))


def orbit(camera):
    camera.Azimuth(35)
    camera.Elevation(-50)


def fit(camera):
    renderer = vtk.vtkRenderer()
    renderer.SetActiveCamera(camera)
    renderer.ResetCamera(BOUNDS)


def parallel(pose):
    camera = camera_at({**pose, "viewAngle": 30})
    camera.ParallelProjectionOn()
    fit(camera)
    camera.SetClippingRange(0.5, 40)
    return columns(camera.GetProjectionTransformMatrix(1.5, -1, 1))


def steps(pose):
    def move(camera):
        camera.SetViewUp(pose["viewUp"])
        camera.Elevation(20)
        camera.Azimuth(70)

    return after(pose, move)


def case(pose):
    moves = dict(still=lambda c: None, orbit=orbit, roll=lambda c: c.Roll(25), dolly=lambda c: c.Dolly(1.6))
    # ResetCamera also resets the view angle, in some releases.
    fitted = after({**pose, "viewAngle": 30}, fit)
    projection = columns(camera_at(pose).GetProjectionTransformMatrix(1.5, -1, 1))
    return dict(pose=pose, projection=projection, fit=fitted, parallel=parallel(pose), steps=steps(pose), **{name: after(pose, move) for name, move in moves.items()})


print(json.dumps([case(pose) for pose in POSES]))
