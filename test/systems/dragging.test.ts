import { expect, test } from 'vitest';
import { contour, slice } from '../../app/index.ts';
import { cube, openScene } from '../support/scenes.ts';

const columnsOf = ({ points, cells, sourceCellIds, pointData }) =>
  [points, cells.connectivity, sourceCellIds, pointData.get('wave').values].map((values) =>
    Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString('base64'),
  );

test.each([
  [0, 'tetrahedra', 16],
  [2, 'tetrahedra', 16],
  [2, 'hexahedra', 27],
])(
  'with %i workers, cuts dragged through %s are those of a first run',
  async (workers, split, n) => {
    const { scene } = openScene({ workers });
    const mesh = cube({ n, splits: [split] });
    const source = scene.source(mesh);
    const [section, level] = [
      source.slice({ normal: [3, 1, 2] }),
      source.contour({ array: 'wave' }),
    ];
    const drag = async () => {
      for (const place of [0.2, 0.3, 0.5, 0.8]) {
        section.set({ origin: [place, 0.5, 0.5] });
        level.set({ values: place });
        expect(columnsOf(await section.update())).toEqual(columnsOf(slice(mesh, section.options)));
        expect(columnsOf(await level.update())).toEqual(columnsOf(contour(mesh, level.options)));
        expect(section.output.cellCount).toBeGreaterThan(100);
      }
    };
    await drag();
    mesh.points.set(mesh.points.map((x) => 1 - x));
    mesh.pointData.get('wave').values.reverse();
    source.markModified();
    await drag();
  },
);

test('what one scene has learnt of a mesh does not mislead the next', async () => {
  const mesh = cube({ n: 6, splits: ['tetrahedra'] });
  for (const sign of [1, -1]) {
    const level = openScene().scene.source(mesh).contour({ array: 'x' });
    for (const values of [0.1, 0.2, 0.3, 0.4]) {
      const [x] = (await level.set({ values }).update()).bounds;
      expect(x).toBeCloseTo(0.5 + sign * (values - 0.5), 12);
    }
    mesh.pointData.get('x').values.reverse();
  }
});
