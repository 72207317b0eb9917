"""Reads the files of the test's made-up world with VTK and with meshio."""

import os
import sys
from xml.etree import ElementTree

import meshio
from numpy.testing import assert_allclose
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOPLY import vtkPLYReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

os.chdir(sys.argv[1])


def read(reader, name):
    reader.SetFileName(name)
    reader.Update()
    return reader.GetOutput()


expected = {
    "particles": ([[4, 5, 1.5], [1, 2, 3]], 2, {"id": [4, 9], "object": [1, 0], "pressure": [8, 7]}),
    "bodies": ([[10, 0, 0], [10, 1, 0], [9, 0, 0]], 1, {"body": [0, 0, 0]}),
    "soft_bodies": ([[0, 0, 0], [1, 0, 0], [0, 1, 0]], 1, {"stress": [1, 2, 3]}),
}
for stem, (points, cells, fields) in expected.items():
    series = [(float(e.get("timestep")), e.get("file")) for e in ElementTree.parse(stem + ".pvd").iter("DataSet")]
    assert series == [(0, stem + "_00000.vtu"), (1.5, stem + "_00001.vtu")], series
    vtu, ply = stem + "_00001.vtu", stem + "_00001.ply"
    grid = read(vtkXMLUnstructuredGridReader(), vtu)
    assert grid.GetNumberOfCells() == cells
    for data in grid, read(vtkPLYReader(), ply):
        assert_allclose(vtk_to_numpy(data.GetPoints().GetData()), points, atol=1e-6)
    for name, values in fields.items():
        assert_allclose(vtk_to_numpy(grid.GetPointData().GetArray(name)), values)
    for mesh in meshio.read(vtu), meshio.read(ply):
        assert_allclose(mesh.points, points, atol=1e-6)
        for name, values in fields.items():
            assert_allclose(mesh.point_data[name], values)
        if stem != "particles":
            assert mesh.cells_dict["triangle"].tolist() == [[0, 1, 2]]

assert_allclose(meshio.read("particles_00001.vtu").point_data["velocity"], [[0, 0, 1], [-1, -2, -3]])

# Two lone particles make two spheres, whose Euler characteristic is 4.
surface = meshio.read("surface_00001.ply")
faces = len(surface.cells_dict["triangle"])
assert len(surface.points) - faces // 2 == 4, (len(surface.points), faces)
assert read(vtkPLYReader(), "surface_00001.ply").GetNumberOfPolys() == faces
