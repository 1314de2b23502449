import { CellwrightError, toCellwrightError } from '../../src/errors.ts';
import { followSize } from '../follow-size.ts';
import { watchPointer } from '../picking/watch-pointer.ts';
import { createScene, type Scene } from '../scene.ts';
import { attachTrackball } from '../trackball.ts';
import { cameraButtons } from './camera-buttons.ts';
import { button, html, type Part } from './dom.ts';
import { type ChooseFiles, openSet, takeFiles } from './file-intake.ts';
import { attachKeys, flyTo } from './keys.ts';
import { notices } from './notices.ts';
import { annotationLayer } from './overlays/annotation-layer.ts';
import { hoverCard } from './overlays/hover-card.ts';
import { composePicture } from './overlays/paint-annotations.ts';
import { frameStatistics } from './overlays/statistics.ts';
import { group, shownWhen } from './panels/controls.ts';
import { sidebar } from './panels/sidebar.ts';
import { timeBar } from './panels/time-bar.ts';
import { planeWidget } from './plane/plane-widget.ts';
import { linePlot } from './plot/line-plot.ts';
import { lineWidget } from './plot/line-widget.ts';
import { borrowRenderer } from './shared-renderer.ts';
import controlStyles from './styles/controls.css?inline';
import layoutStyles from './styles/layout.css?inline';
import overlayStyles from './styles/overlays.css?inline';
import { Workspace } from './workspace.ts';

export interface ViewerOptions {
  /** Default: as for a scene. */
  workers?: number;
  /** Whether it has the page to itself, with a WebGL context of its own and every turn of the wheel. */
  fillsPage?: boolean;
}

export interface Viewer {
  readonly workspace: Workspace;
  /** Whether it has its sidebar, and takes dropped files. */
  setControls(areShown: boolean): void;
  /** Without one, it follows the system's. */
  setTheme(theme: 'light' | 'dark' | undefined): void;
  clearNotices(): void;
  takePicture(): Promise<Blob>;
  dispose(): void;
}

let sheet: CSSStyleSheet | undefined;

/** Fills an element or a shadow root with a viewer, whose styles and events stay inside it. */
export function mountViewer(parent: ParentNode, options: ViewerOptions = {}): Viewer {
  const host = html('div');
  const shadow = host.attachShadow({ mode: 'open' });
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(layoutStyles + controlStyles + overlayStyles);
  }
  shadow.adoptedStyleSheets = [sheet];
  const canvas = html('canvas', {
    tabindex: 0,
    role: 'application',
    'aria-label': 'Scene. Arrow keys turn it, plus and minus zoom, and R frames everything.',
  });
  const viewport = html('div', { class: 'viewport' }, canvas);
  const main = html('div', { class: 'main' }, viewport);
  const root = html('div', { class: 'viewer' }, main);
  shadow.append(root);
  parent.append(host);

  const scene = options.fillsPage
    ? createScene({ canvas, workers: options.workers })
    : createEmbeddedScene(canvas, viewport, options);
  const workspace = new Workspace(scene);
  const { timeline } = workspace;
  const messages = notices(workspace);
  const statistics = frameStatistics(workspace);
  let hasControls = true;
  const chooseFiles = takeFiles(root, {
    isOn: () => hasControls,
    onFiles(files, adds): void {
      messages.clear();
      void workspace.attempt(async () => openSet(workspace, await files, { adds }));
    },
  });
  const takePicture = async (): Promise<Blob> => {
    await scene.settled();
    const picture = composePicture(workspace, canvas);
    const blob = await new Promise<Blob | null>((done) => picture.toBlob(done));
    if (blob) return blob;
    throw new CellwrightError('too-large', 'The browser could not make a picture of this size');
  };
  const hover = hoverCard(workspace, canvas);
  const represent = (representation: 'surface' | 'wireframe'): void => {
    for (const stage of workspace.stages) stage.setLook({ representation });
  };
  attachKeys(canvas, scene.camera, {
    r: () => scene.camera.fit(),
    w: () => represent('wireframe'),
    s: () => represent('surface'),
    f: () => hover.picked && flyTo(scene.camera, hover.picked.position),
    i: () => statistics.set(!statistics.get()),
    ' ': () => timeline.setPlaying(!timeline.playing),
  });
  const parts = [
    // These come first, since they take their room from the picture.
    group(main, linePlot(workspace), timeBar(timeline)),
    group(
      viewport,
      annotationLayer(workspace, canvas),
      planeWidget(workspace, canvas),
      lineWidget(workspace, canvas),
      cameraButtons(scene.camera),
      statistics,
      hover.element,
      shownWhen(() => hasControls, welcome(chooseFiles)),
      messages,
    ),
    group(
      root,
      shownWhen(() => hasControls, sidebar(workspace, { chooseFiles, statistics, takePicture })),
    ),
  ];
  followWorkspace(workspace, canvas, () => {
    root.classList.toggle('bare', !hasControls);
    root.classList.toggle('empty', workspace.stages.length === 0);
    root.classList.toggle('busy', workspace.opener.readings.length > 0);
    for (const part of parts) part.sync();
  });

  const theme = matchMedia('(prefers-color-scheme: dark)');
  const followTheme = (): void =>
    workspace.setBackground(getComputedStyle(viewport).backgroundColor || undefined);
  theme.addEventListener('change', followTheme);
  followTheme();
  // A viewer that is scrolled out of sight runs no frames.
  const sight = new IntersectionObserver((entries) => {
    if (entries.at(-1)?.isIntersecting) scene.start();
    else scene.stop();
  });
  sight.observe(host);

  return {
    workspace,
    takePicture,
    clearNotices: messages.clear,
    setControls(areShown): void {
      hasControls = areShown;
      root.classList.toggle('bare', !hasControls);
      workspace.changed();
    },
    setTheme(name): void {
      root.dataset.theme = name ?? '';
      followTheme();
    },
    dispose(): void {
      theme.removeEventListener('change', followTheme);
      sight.disconnect();
      workspace.dispose();
      host.remove();
    },
  };
}

function createEmbeddedScene(
  canvas: HTMLCanvasElement,
  viewport: HTMLElement,
  { workers }: ViewerOptions,
): Scene {
  const scene = createScene({ workers });
  scene.cleanups.push(
    attachTrackball(canvas, () => scene.view),
    followSize(canvas, (size) => scene.set(size)),
  );
  watchPointer(scene, canvas);
  // The wheel and a swipe go on scrolling the page, until the reader has turned to this viewer.
  const passWheel = (event: WheelEvent): void => {
    if (!event.ctrlKey && !viewport.matches(':focus-within')) event.stopPropagation();
  };
  viewport.addEventListener('wheel', passWheel, { capture: true, passive: true });
  const passSwipes = (): void => {
    canvas.style.touchAction = canvas.matches(':focus') ? 'none' : 'pan-y';
  };
  for (const change of ['focus', 'blur']) canvas.addEventListener(change, passSwipes);
  passSwipes();
  try {
    scene.context.renderer = borrowRenderer(canvas, () => scene.redraw());
  } catch (thrown) {
    const { report } = scene.context;
    queueMicrotask(() => report.error(toCellwrightError(thrown)));
  }
  return scene;
}

/** Calls `sync` after anything that the page shows has changed. */
function followWorkspace(workspace: Workspace, canvas: HTMLCanvasElement, sync: () => void): void {
  let isQueued = false;
  const queueSync = (): void => {
    if (isQueued) return;
    isQueued = true;
    queueMicrotask(() => {
      isQueued = false;
      if (canvas.isConnected) sync();
    });
  };
  workspace.events.on('change', queueSync);

  // No event tells of these: the camera moves by itself, and a frame resolves bounds and colours.
  let last = '';
  workspace.scene.on('frame', () => {
    const { range, error } = workspace.selected?.actor ?? {};
    const { pose } = workspace.scene.camera;
    const bounds = workspace.annotations.boundsAxes && workspace.bounds;
    const now = JSON.stringify([pose, canvas.width, canvas.height, range, error?.message, bounds]);
    if (now !== last) queueSync();
    last = now;
  });
  queueSync();
}

function welcome(chooseFiles: ChooseFiles): Part {
  return group(
    html('div', { class: 'welcome' }),
    html('h2', {}, 'Drop VTK files or a folder here'),
    html('p', { class: 'note' }, 'They are read on this device, and sent nowhere.'),
    button({ class: 'primary' }, chooseFiles, 'Choose files'),
  );
}
