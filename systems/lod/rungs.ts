import type { GivenLevel, Rung } from '../../components/lod.ts';
import { readNumbers, type World } from '../../components/world.ts';
import { type Bounds, diagonalOfBounds } from '../../src/data/bounds.ts';
import type { DrawMesh } from '../../src/gpu/draw-mesh.ts';
import { fullDetailOf } from './drawn.ts';
import type { Ladders } from './ladders.ts';

/** The triangles, segments and points that are drawn for some meshes. */
export function costOf(meshes: readonly DrawMesh[]): number {
  let cost = 0;
  for (const { triangles, lines, points, glyphs } of meshes) {
    const each = triangles.cellIds.length + lines.cellIds.length + points.cellIds.length;
    cost += each * (glyphs?.pointIds.length ?? 1);
  }
  return cost;
}

/** Lists the ways in which each actor can be drawn by now. */
export function updateRungs(world: World, actors: Readonly<Uint32Array>, ladders: Ladders): void {
  const { Bounds, Geometry, Lod, LodChoice, Mapper } = world.components;
  const plainRungs = new Map<number, Rung>();
  const plainRung = (dataset: number): Rung => {
    let rung = plainRungs.get(dataset);
    if (!rung) {
      const cost = costOf(Geometry.parts[dataset]?.map(({ mesh }) => mesh) ?? []);
      // The error of so many facets on a sphere of this size, for levels that state none.
      const error =
        (2 * diagonalOfBounds(readNumbers<Bounds>(Bounds.box, dataset, 6))) / (cost || 1);
      rung = { dataset, property: 0, cost, error, distance: undefined };
      plainRungs.set(dataset, rung);
    }
    return rung;
  };
  const givenRung = ({ entity, error, distance }: GivenLevel): Rung[] => {
    const dataset = Mapper.dataset[entity];
    if (!Geometry.parts[dataset]) return [];
    const plain = plainRung(dataset);
    return [{ ...plain, property: Mapper.property[entity], error: error ?? plain.error, distance }];
  };
  const automatic = new Map<number, Rung[]>();
  for (const actor of actors) {
    const dataset = Mapper.dataset[actor];
    const full = plainRung(fullDetailOf(world, dataset));
    const given = Lod.levels[actor];
    if (!given && !automatic.has(dataset)) {
      const levels = ladders.levelsOf(dataset);
      automatic.set(dataset, [
        full,
        ...levels.map(({ entity, error }) => ({ ...plainRung(entity), error })),
      ]);
    }
    LodChoice.rungs[actor] = given ? [full, ...given.flatMap(givenRung)] : automatic.get(dataset);
  }
}
