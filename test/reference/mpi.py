"""Prints what native VTK finds in parallel files: each one's cells, size and the range of its scalars."""
import json
import sys

import vtk


def describe(path):
    is_polygonal = path.endswith(".pvtp")
    reader = vtk.vtkXMLPPolyDataReader() if is_polygonal else vtk.vtkXMLPUnstructuredGridReader()
    complaints = []
    for event in ("ErrorEvent", "WarningEvent"):
        reader.AddObserver(event, lambda _, kind: complaints.append(kind))
    reader.SetFileName(path)
    integrals = vtk.vtkIntegrateAttributes()
    integrals.SetInputConnection(reader.GetOutputPort())
    integrals.Update()
    data, sums = reader.GetOutput(), integrals.GetOutput()
    return {
        "complaints": complaints,
        "pieces": reader.GetNumberOfPieces(),
        "cells": data.GetNumberOfCells(),
        "size": sums.GetCellData().GetArray("Area" if is_polygonal else "Volume").GetValue(0),
        "range": data.GetPointData().GetScalars().GetRange(),
    }


print(json.dumps([describe(path) for path in sys.argv[1:]]))
