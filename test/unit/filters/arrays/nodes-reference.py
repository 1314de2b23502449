"""Prints nodes-reference.json: the parametric coordinates that native VTK gives each cell's points."""
import json
import vtk

FIXED = [5, 8, 9, 10, 11, 12, 13, 14, 15, 16, *range(22, 35), 37]
SIMPLICES = [(69, 7), (69, 10), (69, 28), (71, 10), (71, 15), (71, 35), (71, 84), (76, 15), (78, 20)]
PRODUCTS = [(70, 16, None), (70, 12, (3, 2, 0)), (72, 64, None), (72, 60, (3, 2, 4)),
            (73, 21, None), (73, 75, None), (73, 30, (3, 3, 2)), (79, 27, None)]


def nodes(cell_type, size=None, degrees=None):
    generic = vtk.vtkGenericCell()
    generic.SetCellType(cell_type)
    cell = generic.GetRepresentativeCell()
    if size:
        cell.GetPointIds().SetNumberOfIds(size)
        cell.GetPoints().SetNumberOfPoints(size)
        if degrees:
            cell.SetOrder(*degrees[:cell.GetCellDimension()], *([size] if cell_type == 73 else []))
        elif hasattr(cell, "SetUniformOrderFromNumPoints"):
            cell.SetUniformOrderFromNumPoints(size)
        cell.Initialize()
    coords = [round(value, 6) for value in cell.GetParametricCoords()]
    return dict(type=cell_type, degrees=degrees, coords=coords)


cases = [nodes(cell_type) for cell_type in FIXED] + [nodes(*case) for case in SIMPLICES + PRODUCTS]
print(json.dumps(cases, separators=(",", ":")))
