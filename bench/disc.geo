// Usage: gmsh -setnumber size SIZE disc.geo -. Prints the number of triangles in the unit disc.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1, 1};
Mesh.MeshSizeMax = size;
Mesh 2;
Printf("%.0f triangles", Mesh.NbTriangles);
