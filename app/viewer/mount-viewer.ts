import { createScene } from '../scene.ts';
import { attachCameraKeys, cameraButtons } from './camera-controls.ts';
import { button, html } from './dom.ts';
import { takeFiles } from './file-intake.ts';
import { notices } from './notices.ts';
import { group } from './panels/controls.ts';
import { sidebar } from './panels/sidebar.ts';
import { planeWidget } from './plane/plane-widget.ts';
import controlStyles from './styles/controls.css?inline';
import layoutStyles from './styles/layout.css?inline';
import { Workspace } from './workspace.ts';

export interface ViewerOptions {
  /** Default: as for a scene. */
  workers?: number;
}

export interface Viewer {
  readonly workspace: Workspace;
  dispose(): void;
}

/** Fills an element or a shadow root with a viewer, whose styles and events stay inside it. */
export function mountViewer(parent: ParentNode, { workers }: ViewerOptions = {}): Viewer {
  const host = html('div');
  const shadow = host.attachShadow({ mode: 'open' });
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(layoutStyles + controlStyles);
  shadow.adoptedStyleSheets = [sheet];
  const canvas = html('canvas', {
    tabindex: 0,
    role: 'application',
    'aria-label': 'Scene. Arrow keys turn it, plus and minus zoom, and R frames everything.',
  });
  const viewport = html('div', { class: 'viewport' }, canvas);
  const root = html('div', { class: 'viewer' }, viewport);
  shadow.append(root);
  parent.append(host);

  const scene = createScene({ canvas, workers });
  const workspace = new Workspace(scene);
  const messages = notices(workspace);
  const chooseFiles = takeFiles(root, (files) => {
    messages.clear();
    void workspace.open(files.map((file) => ({ source: file, name: file.name })));
  });
  attachCameraKeys(canvas, scene.camera);
  const plane = planeWidget(workspace, canvas);
  const overlays = group(
    viewport,
    plane,
    cameraButtons(scene.camera),
    welcome(chooseFiles),
    messages,
  );
  const controls = sidebar(workspace, chooseFiles);
  root.append(controls.element);

  followWorkspace(workspace, canvas, () => {
    root.classList.toggle('empty', workspace.stages.length === 0);
    root.classList.toggle('busy', workspace.readings.length > 0);
    overlays.sync();
    controls.sync();
  });

  const theme = matchMedia('(prefers-color-scheme: dark)');
  const followTheme = (): void => {
    scene.set({ background: getComputedStyle(viewport).backgroundColor || undefined });
  };
  theme.addEventListener('change', followTheme);
  followTheme();
  scene.start();

  return {
    workspace,
    dispose(): void {
      theme.removeEventListener('change', followTheme);
      workspace.cancelOpening();
      scene.dispose();
      host.remove();
    },
  };
}

/** Calls `sync` now, and after anything that the page shows has changed. */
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

  // No event tells of these: the camera moves by itself, and a frame resolves an actor's colours.
  let last = '';
  workspace.scene.on('frame', () => {
    const { range, error } = workspace.selected?.actor ?? {};
    const { pose } = workspace.scene.camera;
    const now = JSON.stringify([pose, canvas.width, canvas.height, range, error?.message]);
    if (now !== last) queueSync();
    last = now;
  });
  sync();
}

function welcome(chooseFiles: () => void): HTMLElement {
  return html(
    'div',
    { class: 'welcome' },
    html('h2', {}, 'Drop a VTK file here'),
    html('p', { class: 'note' }, 'It is read on this device, and sent nowhere.'),
    button({ class: 'primary' }, chooseFiles, 'Choose a file'),
  );
}
