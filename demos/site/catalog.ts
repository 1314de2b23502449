export interface Demo {
  /** Its source is `demos/<name>.ts`. */
  readonly name: string;
  readonly title: string;
  readonly summary: string;
}

const demo = (name: string, title: string, summary: string): Demo => ({ name, title, summary });

export const TOPICS: Readonly<Record<string, readonly Demo[]>> = {
  'First steps': [
    demo(
      'bracket',
      'Cut into a result',
      'Open a solved bracket, clip it, and point to read its stress.',
    ),
    demo(
      'lazy-pipeline',
      'The lazy pipeline',
      'A node runs only when it is stale and something needs it.',
    ),
    demo('embedding', 'Embed the viewer', 'One element puts the whole viewer in any page.'),
  ],
  Fields: [
    demo(
      'isosurfaces',
      'Isosurfaces',
      'Nested shells of a hydrogen orbital, contoured and cut open.',
    ),
    demo('streamlines', 'Streamlines', 'Tubes that follow the flow into a Burgers vortex.'),
    demo(
      'time-series',
      'A time series',
      'A torch crosses a steel plate, in the steps of a .pvd file.',
    ),
  ],
  Cells: [
    demo(
      'cell-types',
      'Every cell type',
      'From a vertex to a Bézier wedge, with their nodes in place.',
    ),
    demo(
      'curved-cells',
      'Curved cells',
      'A knot of Lagrange hexahedra, refined to suit the camera.',
    ),
    demo(
      'solver-adaptor',
      'A solver adaptor',
      'Spectral elements, read through the solver’s own basis.',
    ),
  ],
  'Building blocks': [
    demo('locator-boxes', 'Locator boxes', 'The hierarchy that finds a cell, one level at a time.'),
    demo(
      'random-attributes',
      'Random attributes',
      'Seeded arrays on points and cells, to try a pipeline on.',
    ),
    demo(
      'assemblies',
      'Assemblies and textures',
      'A robot arm whose every joint carries the next.',
    ),
  ],
  'The frame loop': [
    demo(
      'lod-and-culling',
      'Detail and culling',
      'A second camera shows what the first one draws.',
    ),
    demo('many-actors', '100,000 actors', 'A galaxy, moved by a system of your own in workers.'),
    demo(
      'live-simulation',
      'A live simulation',
      'A ripple tank, solved and drawn in your own game loop.',
    ),
  ],
};

export const DEMOS: readonly Demo[] = Object.values(TOPICS).flat();

export function linkTo({ name }: Demo): string {
  return `./?demo=${name}`;
}
