"""Prints grids-reference.json: the points, cells and bounds that native VTK gives small grids."""
import json
import vtk

EXTENTS = [(1, 3, -1, 0, 0, 1), (0, 2, 4, 4, 0, 1), (0, 0, 0, 1, 0, 2), (0, 0, 0, 0, 2, 4), (1, 1, 1, 1, 1, 1)]
PLACEMENT = dict(origin=(1, 2, 3), spacing=(0.5, -1, 2), direction=(0, -1, 0, 1, 0, 0, 0, 0, 1))


def describe(kind, grid):
    cells = (grid.GetCell(cell) for cell in range(grid.GetNumberOfCells()))
    return dict(
        kind=kind,
        init=dict(extent=grid.GetExtent(), **(PLACEMENT if kind == "image" else {})),
        points=[part for point in range(grid.GetNumberOfPoints()) for part in grid.GetPoint(point)],
        cells=[[c.GetCellType(), *map(c.GetPointId, range(c.GetNumberOfPoints()))] for c in cells],
        bounds=grid.GetBounds(),
    )


cases = []
for extent in EXTENTS:
    image = vtk.vtkImageData()
    image.SetExtent(extent)
    image.SetOrigin(PLACEMENT["origin"])
    image.SetSpacing(PLACEMENT["spacing"])
    image.SetDirectionMatrix(PLACEMENT["direction"])
    listed = vtk.vtkImageDataToPointSet()
    listed.SetInputData(image)
    listed.Update()
    cases += [describe("image", image), describe("structured", listed.GetOutput())]
print(json.dumps(cases, separators=(",", ":")))
