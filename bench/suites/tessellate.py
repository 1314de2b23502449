"""VTK's tessellator, set to merge points. It leaves its result in a file, to be measured."""
import vtk
from peer import load, serve


def tessellate(request):
    algorithm = vtk.vtkTessellatorFilter()
    algorithm.SetInputData(load(request["input"]))
    algorithm.SetChordError(request["chordError"])
    algorithm.SetMaximumNumberOfSubdivisions(request["maxLevel"])
    algorithm.MergePointsOn()
    writer = vtk.vtkXMLUnstructuredGridWriter()
    writer.SetInputConnection(algorithm.GetOutputPort())
    writer.SetFileName(request["theirs"])
    writer.SetCompressorTypeToNone()
    writer.Write()
    return [algorithm]


serve({"tessellate": tessellate})
