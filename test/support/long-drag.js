/** Drags a clip plane through some 1,500 MB of results, each of which is garbage after one step. */
export async function longDrag({ createScene, ImageGrid }) {
  const pointData = { wide: new Float64Array(400 * 20 ** 3) };
  const scene = createScene({ workers: 2 });
  const cut = scene.source(new ImageGrid({ dimensions: [20, 20, 20], pointData })).clip();
  for (let step = 1; step <= 60; step++) {
    await cut.set({ normal: 'x', origin: [step / 61, 0, 0] }).update();
  }
  scene.dispose();
}
