// A bearing bracket in mm, z up, symmetric about x = 0. The bore runs along x.
SetFactory("OpenCASCADE");

base = 13;  // top of the base plate
axis = 76;  // height of the bore
web = 8;    // half the thickness of the upright
crown = 24; // radius of the upright around the bore
foot = 36;  // half the length of the upright at the plate

// Base plate
Rectangle(1) = {-36, -56, 0, 72, 112, 13};
plate[] = Extrude {0, 0, base} { Surface{1}; };

// Upright: two straight flanks, tangent to the crown
tangent = Acos(crown / Hypot(foot, axis - base)) - Atan2(axis - base, foot);
Point(101) = {-web, -foot, base};
Point(102) = {-web, foot, base};
Point(103) = {-web, crown * Cos(tangent), axis + crown * Sin(tangent)};
Point(104) = {-web, -crown * Cos(tangent), axis + crown * Sin(tangent)};
Point(105) = {-web, 0, axis};
Line(101) = {101, 102};
Line(102) = {102, 103};
Circle(103) = {103, 105, 104};
Line(104) = {104, 101};
Curve Loop(101) = {101:104};
Plane Surface(101) = {101};
upright[] = Extrude {2 * web, 0, 0} { Surface{101}; };

// Boss
Cylinder(10) = {-16, 0, axis, 32, 0, 0, 20};
BooleanUnion(20) = { Volume{plate[1]}; Delete; }{ Volume{upright[1], 10}; Delete; };

// Fillets round the foot of the upright and both sides of the boss
feet[] = Curve In BoundingBox {-web - 1, -foot - 1, base - 1, web + 1, foot + 1, base + 1};
footed[] = Fillet {20}{feet[]}{12};
collars[] = Curve In BoundingBox {-web - 1, -22, axis - 22, web + 1, 22, axis + 22};
body[] = Fillet {footed[0]}{collars[]}{3};

// Bore, bolt holes, and a window that parts the upright into two legs
Cylinder(30) = {-20, 0, axis, 40, 0, 0, 15.5};
For i In {0:3}
  Cylinder(31 + i) = {24.5 - 49 * (i % 2), 44.5 - 89 * Floor(i / 2), -1, 0, 0, 2 * base, 6};
EndFor
Cylinder(35) = {-30, 0, 35, 60, 0, 0, 17};
BooleanDifference(40) = { Volume{body[0]}; Delete; }{ Volume{30:35}; Delete; };

Physical Volume("steel") = {40};
Physical Surface("bore") = Surface In BoundingBox {-18, -16, axis - 16, 18, 16, axis + 16};
Physical Surface("bolts") = {
  Surface In BoundingBox {-32, -52, -1, 32, -37, base + 2},
  Surface In BoundingBox {-32, 37, -1, 32, 52, base + 2}
};

Mesh.MeshSizeMax = 3.4;
Mesh.MeshSizeMin = 1.9;
Mesh.MeshSizeFromCurvature = 20;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ElementOrder = 2;
Mesh.HighOrderOptimize = 1;
