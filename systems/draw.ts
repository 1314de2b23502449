import { query } from 'bitecs';
import { Sight } from '../components/actor.ts';
import { readNumbers, type World } from '../components/world.ts';
import type { Vec3 } from '../src/data/bounds.ts';
import { DrawPlan } from '../src/gpu/draw-plan.ts';
import type { Frame, Light, View, Viewport } from '../src/gpu/frame.ts';
import { sightTick } from './cull-actors.ts';
import type { System } from './system.ts';
import { listActors } from './update-transforms.ts';
import { listViews, screenOf } from './views.ts';

/** Draws what is in view. Without a GPU it only counts what it would draw. */
export const draw: System = {
  name: 'draw',
  reads: ['InView', 'CameraMatrices', 'Screen', 'Models', 'Legends', 'Light', 'Haste'],
  writes: [],
  run({ world, renderer }, { stats }): void {
    const { frame, plan } = planFrame(world);
    stats.drawCalls = plan.drawCalls;
    stats.triangles = plan.triangles;
    renderer?.draw(frame, plan);
  },
};

/** The world as the renderer reads it. The actors' columns are passed on as they are. */
export function planFrame(world: World): { frame: Frame; plan: DrawPlan } {
  const { Appearance, Haste, InView, Legends, Models, Screen, View, WorldMatrix } =
    world.components;
  const screen = screenOf(world);
  const background = readNumbers<Vec3>(Screen.background, screen, 3);
  const views = listViews(world).map(
    ({ entity, bit, layer, view, projection }): View => ({
      bit,
      view,
      projection,
      viewport: readNumbers<Viewport>(View.viewport, entity, 4),
      background:
        View.background[3 * entity] < 0 ? background : readNumbers(View.background, entity, 3),
      transparent: layer > 0,
      lights: lightsOf(world, bit),
      legends: Legends.list[entity] ?? [],
    }),
  );
  const frame: Frame = {
    width: Screen.size[2 * screen],
    height: Screen.size[2 * screen + 1],
    pixelRatio: Screen.pixelRatio[screen],
    antialias: Screen.antialias[screen] === 1 && !Haste.isRough[query(world, [Haste])[0]],
    background,
    views,
    models: Models.list[screen] ?? [],
    actors: {
      ids: listActors(world),
      sight: InView.sight,
      leastSight: Sight.Partly,
      blocks: InView.blocks,
      model: Appearance.model,
      color: Appearance.color,
      matrix: WorldMatrix.matrix,
      turnedTicks: WorldMatrix.turnedTick,
      ticks: {
        now: world.tick,
        sighted: sightTick(world),
        styled: Models.lastChanged,
        turned: WorldMatrix.turnedTick[0],
      },
    },
  };
  Models.plan[screen] ??= new DrawPlan();
  return { frame, plan: Models.plan[screen].update(frame) };
}

function lightsOf(world: World, bit: number): Light[] {
  const { Light } = world.components;
  const lights = Array.from(query(world, [Light])).filter((light) => Light.views[light] & bit);
  return lights.map((light) => {
    const [red, green, blue] = readNumbers<Vec3>(Light.color, light, 3);
    const intensity = Light.intensity[light];
    return {
      kind: Light.kind[light] ?? 'directional',
      position: readNumbers<Vec3>(Light.position, light, 3),
      followsCamera: Light.followsCamera[light] === 1,
      color: [intensity * red, intensity * green, intensity * blue],
    };
  });
}
