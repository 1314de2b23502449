"""Prints shapes-reference.json: what native VTK makes for each case."""
import json
import vtk
from vtk.util.numpy_support import vtk_to_numpy

CENTER = (1, -2, 3)
CASES = [
    ("sphere", dict(radius=2, center=CENTER, thetaResolution=5, phiResolution=4), {}),
    ("sphere", dict(thetaResolution=3, phiResolution=4, startTheta=20, endTheta=90, startPhi=30), {}),
    ("sphere", dict(thetaResolution=3, phiResolution=3, endPhi=90), {}),
    ("cone", dict(resolution=5, height=3, radius=2), {}),
    ("cylinder", dict(resolution=5, height=3, radius=2, center=CENTER), {}),
    ("cylinder", dict(resolution=3, capping=False), {}),
    ("arrow", dict(tipResolution=5, shaftResolution=3, tipLength=0.2), {}),
    ("disk", dict(innerRadius=1, outerRadius=3, radialResolution=2, circumferentialResolution=5), {}),
    ("cube", dict(size=(2, 4, 7), center=CENTER), dict(XLength=2, YLength=4, ZLength=7, Center=CENTER)),
    ("cube", dict(bounds=(0, 1, 2, 4, -3, 0)), {}),
    ("plane", dict(resolution=(3, 2), normal=(1, 2, 3), center=CENTER),
     dict(XResolution=3, YResolution=2, Normal=(1, 2, 3), Center=CENTER)),
    ("plane", dict(resolution=1, normal="-z"), dict(Normal=(0, 0, -1))),
    ("line", dict(start=CENTER, end=(0, 5, 1), resolution=3), dict(Point1=CENTER, Point2=(0, 5, 1), Resolution=3)),
]


def flat(array):
    return array and [round(float(value), 6) for value in vtk_to_numpy(array).flat]


def make(name, options, settings):
    source = getattr(vtk, f"vtk{name.title()}Source")()
    for key, value in (settings or options).items():
        getattr(source, f"Set{key[0].upper()}{key[1:]}")(value)
    source.Update()
    shape = source.GetOutput()
    cells = (shape.GetCell(cell) for cell in range(shape.GetNumberOfCells()))
    return dict(
        name=name,
        options=options,
        points=flat(shape.GetPoints().GetData()),
        normals=flat(shape.GetPointData().GetNormals()),
        textureCoords=flat(shape.GetPointData().GetTCoords()),
        cells=[[c.GetCellType(), *map(c.GetPointId, range(c.GetNumberOfPoints()))] for c in cells],
    )


print(json.dumps([make(*case) for case in CASES], separators=(",", ":")))
