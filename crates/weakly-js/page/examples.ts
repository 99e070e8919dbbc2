// Each shows another fault, in another notation.

export const EXAMPLES: { label: string; text: string; values?: Record<string, unknown> }[] = [
  {
    label: "Parcels",
    text: `name,wkt
Mill Pond,"POLYGON((0 0,46 -3,50 16,61 22,50 16,47 38,20 43,-3 36,-2 19,13 19,17 28,29 30,35 20,29 10,17 11,13 19,-2 19,0 0))"
Long Acre,"POLYGON((65 -3,105 37,103 -5,67 39,65 -3))"
Orchard,"POLYGON((-3 41,20 48,46 43,44 72,-1 69,-3 41),(10 54,10 63,22 63,22 54,10 54))"
Top Field,"POLYGON((51 43,104 41,104 41,101 74,49 72,51 43))"
Glebe,"POLYGON((-50 -2,-5 0,-8 36,-47 34,-50 -2),(-44 42,-42 60,-18 62,-14 44,-44 42))"
`,
  },
  { label: "Bow-tie", text: "POLYGON((0 0,6 4,6 0,0 4,0 0))" },
  { label: "Contour", text: "array([[[2, 2]], [[5, 1]], [[8, 2]], [[9, 5]], [[13, 8]], [[9, 5]],\n  [[7, 8]], [[5, 5]], [[3, 8]], [[0, 6]], [[5, 5]]], dtype=int32)" },
  { label: "SVG star", text: '<path d="M50 0 L79 90 L2 35 L98 35 L21 90 Z"/>' },
  { label: "Wound twice", text: "[(0, 0), (8, 0), (10, 5), (4, 9), (-2, 5),\n (0, 0), (8, 0), (10, 5), (4, 9), (-2, 5)]" },
  {
    label: "Antimeridian",
    text: '{"type": "Polygon", "coordinates": [[\n  [150, -20], [-150, -35], [-130, 10],\n  [-165, 45], [140, 30], [150, -20]\n]]}',
    values: { antimeridian: true },
  },
  {
    label: "Neighbours",
    text: "POLYGON((0 0,10 0,12 5,10 10,0 10,0 0))\nPOLYGON((10 0,20 0,20 10,10 10,9 6,10 0))\nPOLYGON((0 10,20 10,20 15,0 15,0 10))",
    values: { repair: "makeCoverage" },
  },
];
