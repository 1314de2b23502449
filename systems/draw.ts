import { query } from 'bitecs';
import { Sight } from '../components/actor.ts';
import { readNumbers, type World } from '../components/world.ts';
import type { Vec3 } from '../src/data/bounds.ts';
import { countDraws } from '../src/gpu/count-draws.ts';
import type { Coloring, DrawItem, Legend, Style } from '../src/gpu/frame.ts';
import type { System } from './system.ts';
import { viewOf } from './update-camera.ts';

/** Draws what is in view. Without a GPU it only counts what it would draw. */
export const draw: System = {
  name: 'draw',
  reads: ['InView', 'View', 'Property', 'Coloring', 'ColorChoice'],
  writes: [],
  run({ world, renderer }, { stats }): void {
    const { CameraMatrices, ColorChoice, Coloring, InView, Mapper, View, Visibility } =
      world.components;
    const items: DrawItem[] = [];
    const legends = new Map<string, Legend>();
    for (const actor of query(world, [InView, Mapper])) {
      if (InView.sight[actor] >= Sight.Partly) addItems(items, world, actor);
      const coloring = Coloring.coloring[actor];
      if (!coloring || !Visibility.visible[actor] || !ColorChoice.scalarBar[actor]) continue;
      const legend = legendOf(coloring);
      legends.set(`${legend.range} ${legend.colorMap} ${legend.title}`, legend);
    }
    Object.assign(stats, countDraws(items));

    const view = viewOf(world);
    const at = 16 * View.camera[view];
    renderer?.draw({
      width: View.size[2 * view],
      height: View.size[2 * view + 1],
      pixelRatio: View.pixelRatio[view],
      background: readNumbers<Vec3>(View.background, view, 3),
      view: CameraMatrices.view.subarray(at, at + 16),
      projection: CameraMatrices.projection.subarray(at, at + 16),
      items,
      legends: [...legends.values()],
    });
  },
};

function addItems(items: DrawItem[], world: World, actor: number): void {
  const { Coloring, Geometry, InView, Mapper, WorldMatrix } = world.components;
  const model = WorldMatrix.matrix.subarray(16 * actor, 16 * actor + 16);
  const style = styleOf(world, Mapper.property[actor]);
  const inView = InView.blocks[actor] as Uint8Array;
  let firstBlock = 0;
  for (const [part, { mesh }] of Geometry.parts[Mapper.dataset[actor]]?.entries() ?? []) {
    const visibleBlocks = inView.subarray(firstBlock, firstBlock + mesh.blockCount);
    items.push({ mesh, model, visibleBlocks, style, coloring: Coloring.parts[actor]?.[part] });
    firstBlock += mesh.blockCount;
  }
}

function styleOf({ components: { Property } }: World, property: number): Style {
  return {
    color: readNumbers<Vec3>(Property.color, property, 3),
    ambient: Property.ambient[property],
    diffuse: Property.diffuse[property],
    specular: Property.specular[property],
    specularPower: Property.specularPower[property],
    smooth: Property.smooth[property] === 1,
    edges: Property.edges[property] === 1,
    edgeColor: readNumbers<Vec3>(Property.edgeColor, property, 3),
    lineWidth: Property.lineWidth[property],
    pointSize: Property.pointSize[property],
  };
}

function legendOf({ array, component = 'magnitude', range, colorMap }: Coloring): Legend {
  const part =
    component === 'magnitude' ? component : (array.componentNames?.[component] ?? component);
  return { title: array.components > 1 ? `${array.name} (${part})` : array.name, range, colorMap };
}
