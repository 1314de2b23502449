// A unit ball of quadratic tetrahedra. To make sphere.vtk again:
//   gmsh -3 sphere.geo -o sphere.vtk
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1};
Physical Volume(1) = {1};
Mesh.MeshSizeMin = 0.8;
Mesh.MeshSizeMax = 0.8;
Mesh.ElementOrder = 2;
