"""Prints the area of the finely subdivided curved skin of each file in the arguments."""
import json
import sys

import vtk


def skin_area(path):
    is_xml = path.endswith(".vtu")
    reader = vtk.vtkXMLUnstructuredGridReader() if is_xml else vtk.vtkUnstructuredGridReader()
    reader.SetFileName(path)
    skin = vtk.vtkDataSetSurfaceFilter()
    skin.SetInputConnection(reader.GetOutputPort())
    skin.SetNonlinearSubdivisionLevel(4)
    mass = vtk.vtkMassProperties()
    mass.SetInputConnection(skin.GetOutputPort())
    mass.Update()
    return mass.GetSurfaceArea()


print(json.dumps([skin_area(path) for path in sys.argv[1:]]))
