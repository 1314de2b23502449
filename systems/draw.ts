import { query } from 'bitecs';
import { Sight } from '../components/actor.ts';
import { readNumbers, type World } from '../components/world.ts';
import type { Vec3 } from '../src/data/bounds.ts';
import { DrawPlan } from '../src/gpu/draw-plan.ts';
import type { Coloring, Frame, Legend, Model, Style } from '../src/gpu/frame.ts';
import type { System } from './system.ts';
import { viewOf } from './update-camera.ts';

/** Draws what is in view. Without a GPU it only counts what it would draw. */
export const draw: System = {
  name: 'draw',
  reads: ['InView', 'View', 'Property', 'Coloring', 'ColorChoice'],
  writes: [],
  run({ world, renderer }, { stats }): void {
    const { CameraMatrices, ColorChoice, Coloring, Geometry, InView, Mapper } = world.components;
    const { Property, View, Visibility, WorldMatrix } = world.components;
    const ids = query(world, [InView, Mapper]);
    const model = new Int32Array(InView.sight.length).fill(-1);
    const color = new Float32Array(4 * model.length).fill(1);
    const models: Model[] = [];
    const legends = new Map<string, Legend>();
    for (const actor of ids) {
      const property = Mapper.property[actor];
      const parts = (Geometry.parts[Mapper.dataset[actor]] ?? []).map(({ mesh }, part) => ({
        mesh,
        coloring: Coloring.parts[actor]?.[part],
      }));
      model[actor] =
        models.push({ view: 0, style: styleOf(world, property), parts, actorCount: 1 }) - 1;
      color.set(readNumbers(Property.color, property, 3), 4 * actor);
      const coloring = Coloring.coloring[actor];
      if (!coloring || !Visibility.visible[actor] || !ColorChoice.scalarBar[actor]) continue;
      const legend = legendOf(coloring);
      legends.set(`${legend.range} ${legend.colorMap} ${legend.title}`, legend);
    }
    const view = viewOf(world);
    const at = 16 * View.camera[view];
    const background = readNumbers<Vec3>(View.background, view, 3);
    const { sight, blocks } = InView;
    const frame: Frame = {
      width: View.size[2 * view],
      height: View.size[2 * view + 1],
      pixelRatio: View.pixelRatio[view],
      antialias: true,
      background,
      views: [
        {
          viewport: [0, 0, 1, 1],
          background,
          transparent: true,
          view: CameraMatrices.view.subarray(at, at + 16),
          projection: CameraMatrices.projection.subarray(at, at + 16),
          lights: [],
          legends: [...legends.values()],
        },
      ],
      models,
      actors: {
        ids,
        sight,
        leastSight: Sight.Partly,
        model,
        matrix: WorldMatrix.matrix,
        color,
        blocks,
      },
    };
    const plan = new DrawPlan().update(frame);
    stats.drawCalls = plan.drawCalls;
    stats.triangles = plan.triangles;
    renderer?.draw(frame, plan);
  },
};

function styleOf({ components: { Property } }: World, property: number): Style {
  const { ambient, diffuse, specular, specularPower } = Property;
  return {
    id: property,
    representation: 'surface',
    lighting: [ambient[property], diffuse[property], specular[property], specularPower[property]],
    smooth: Property.smooth[property] === 1,
    edges: Property.edges[property] === 1,
    edgeColor: readNumbers<Vec3>(Property.edgeColor, property, 3),
    lineWidth: Property.lineWidth[property],
    pointSize: Property.pointSize[property],
    cull: 'none',
    tint: [0, 0, 0, 0],
    translucent: false,
    overlay: false,
    inked: false,
  };
}

function legendOf({ array, component = 'magnitude', range, colorMap }: Coloring): Legend {
  const part =
    component === 'magnitude' ? component : (array.componentNames?.[component] ?? component);
  return { title: array.components > 1 ? `${array.name} (${part})` : array.name, range, colorMap };
}
