/** A node runs only when it is stale and something needs it. Hide the slice, and it stops. */
import { createScene } from 'cellwright';

const canvas = document.querySelector('canvas') as HTMLCanvasElement;
const counts = document.querySelector('output') as HTMLOutputElement;
const [clipAt, sliceAt, shown] = document.querySelectorAll('input');

const scene = createScene({ canvas });
const file = scene.load(new URL('../samples/bracket.vtu', import.meta.url));
const clip = file.clip({ normal: '-x', origin: [clipAt.valueAsNumber, 0, 0] });
const slice = clip.slice({ normal: 'z', origin: [0, 0, sliceAt.valueAsNumber] });
scene.add(clip, { color: 'lightgray' });
const section = scene.add(slice, { colorBy: 'stress', position: [70, 0, 0] });
scene.camera.fit({ from: [0.6, -1, 0.8] });
scene.start();

clipAt.oninput = () => clip.set({ origin: [clipAt.valueAsNumber, 0, 0] });
sliceAt.oninput = () => slice.set({ origin: [0, 0, sliceAt.valueAsNumber] });
shown.oninput = () => section.set({ visible: shown.checked });
scene.on('output', () => {
  counts.value = `Runs: ${[file, clip, slice].map((node) => `${node.kind} ${node.runCount}`).join(' → ')}`;
});
