import type { CellwrightError } from '../../../src/errors.ts';
import type { NamedFile } from '../../../src/io/sources/source.ts';
import type { SavedScene } from '../../saving/saved-scene.ts';
import type { Scene } from '../../scene.ts';

/** The element's own events. None bubbles. */
export interface ViewerEventMap {
  /** What was opened is on the screen. */
  load: CustomEvent<undefined>;
  /** Something has failed. The viewer shows the message too. */
  error: CustomEvent<CellwrightError>;
  /** How much of the files has been read, from 0 to 1. */
  progress: CustomEvent<number>;
  /** The time that shows has changed. */
  timechange: CustomEvent<number>;
}

/** `<cellwright-viewer>`. Each property but `scene` mirrors an attribute, and is `null` without it. */
export interface CellwrightViewer extends HTMLElement {
  /** The URL of a file, or of a saved scene. */
  src: string | null;
  /** Filters as on the command line, with semicolons between them. */
  steps: string | null;
  /** A point or cell array. Default: chosen from the file. */
  colorBy: string | null;
  /** An index, or `magnitude`. */
  component: string | null;
  /** Default: `viridis`. */
  colorMap: string | null;
  /** Such as `0,100`. Default: the array's range. */
  range: string | null;
  /** From the data towards the camera, such as `-y` or `1,-1,0.8`. */
  from: string | null;
  /** What points up in the picture. Default: z. */
  up: string | null;
  /** Of a series, the last step at or before this time shows. Default: the first step. */
  time: number | null;
  /** Default: the system's. */
  theme: 'light' | 'dark' | null;
  /** Whether the cells' edges are drawn. */
  edges: boolean;
  /** Whether it has its sidebar, and takes dropped files. */
  controls: boolean;
  /** The scene that it draws, while it is in a document. */
  readonly scene: Scene | undefined;
  /** Shows files from the user's device. Rejects if none can be shown. */
  open(files: File | FileList | readonly (File | NamedFile)[]): Promise<void>;
  /** What it shows, as plain JSON. */
  saveScene(): SavedScene;
  /** Shows a saved scene, or its text. Its files are those that are open, or else URLs. */
  loadScene(scene: SavedScene | string): Promise<void>;
  /** A PNG of the picture, with its legend, axes and labels. */
  savePicture(): Promise<Blob>;
  /** One HTML file that holds the viewer, the scene and its whole files. */
  savePage(): Promise<Blob>;
  addEventListener<Name extends keyof ViewerEventMap>(
    name: Name,
    listener: (event: ViewerEventMap[Name]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener<Name extends keyof HTMLElementEventMap>(
    name: Name,
    listener: (event: HTMLElementEventMap[Name]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(...args: Parameters<EventTarget['addEventListener']>): void;
}
