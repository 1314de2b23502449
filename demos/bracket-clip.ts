/** Opens a finite-element result, and cuts it where a slider says. Workers do the cutting. */
import { createScene } from 'cellwright';

const canvas = document.querySelector('canvas') as HTMLCanvasElement;
const slider = document.querySelector('input') as HTMLInputElement;

const scene = createScene({ canvas });
const bracket = scene.load(new URL('../samples/bracket.vtu', import.meta.url));
const cut = bracket.clip({ normal: '-x', origin: [slider.valueAsNumber, 0, 0] });
scene.add(cut, { colorBy: 'stress', colorMap: 'turbo', edges: true });
scene.camera.fit({ from: [1, -1, 0.8] });
scene.start();

slider.oninput = () => cut.set({ origin: [slider.valueAsNumber, 0, 0] });
