import { CellwrightError, toCellwrightError } from '../../../src/errors.ts';
import { portableSource } from '../../../src/io/sources/source.ts';
import { parseScene } from '../../saving/parse-scene.ts';
import type { SavedScene } from '../../saving/saved-scene.ts';
import type { Scene } from '../../scene.ts';
import { openSet } from '../file-intake.ts';
import { mountViewer, type Viewer } from '../mount-viewer.ts';
import { parsePresentation } from '../parse-presentation.ts';
import type { Presentation } from '../recipe.ts';
import { savePage } from '../saving/exports.ts';
import { saveScene } from '../saving/save-scene.ts';
import type { Workspace } from '../workspace.ts';
import type { CellwrightViewer, ViewerEventMap } from './element-types.ts';
import { findInPage, recipeAt } from './open-url.ts';

const LOOKS = ['colorBy', 'component', 'colorMap', 'range', 'edges'] as const;
const TEXTS = ['src', 'steps', ...LOOKS.slice(0, -1), 'from', 'up', 'time', 'theme'];
const SWITCHES = ['edges', 'controls'];
const PROPERTIES = [...TEXTS, ...SWITCHES];

const STYLES = ':host { display: block; height: 400px } :host([hidden]) { display: none }';

function attributeOf(property: string): string {
  return property.replace(/[A-Z]/g, '-$&').toLowerCase();
}

/** A bundler may run this module where there is no DOM. */
const Base = globalThis.HTMLElement ?? Object;

export class ViewerElement extends Base {
  static readonly observedAttributes = PROPERTIES.map(attributeOf);

  static {
    for (const property of PROPERTIES) {
      const name = attributeOf(property);
      Object.defineProperty(ViewerElement.prototype, property, {
        get(this: HTMLElement): unknown {
          const text = this.getAttribute(name);
          if (SWITCHES.includes(name)) return text !== null;
          return name === 'time' && text !== null ? Number(text) : text;
        },
        set(this: HTMLElement, value: unknown): void {
          if (SWITCHES.includes(name)) this.toggleAttribute(name, value === '' || Boolean(value));
          else if (value === null || value === undefined) this.removeAttribute(name);
          else this.setAttribute(name, String(value));
        },
      });
    }
  }

  readonly #shadow = this.attachShadow({ mode: 'open' });
  #viewer: Viewer | undefined;
  /** Attributes that have changed. Those that change together are applied together. */
  readonly #changed = new Set<string>();
  /** Stands for the opening of `src` that is under way. */
  #opening: object | undefined;

  constructor() {
    super();
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLES);
    this.#shadow.adoptedStyleSheets = [sheet];
  }

  get scene(): Scene | undefined {
    return this.#viewer?.workspace.scene;
  }

  connectedCallback(): void {
    if (this.#viewer) return;
    // A property that was set before the element was defined hides its accessor.
    for (const property of PROPERTIES.filter((name) => Object.hasOwn(this, name))) {
      const value = Reflect.get(this, property);
      Reflect.deleteProperty(this, property);
      Reflect.set(this, property, value);
    }
    this.#viewer = mountViewer(this.#shadow);
    this.#forwardEvents(this.#viewer.workspace);
    this.#applyAppearance(this.#viewer);
    this.#note('src');
  }

  disconnectedCallback(): void {
    // An element that is only being moved keeps its scene.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#viewer?.dispose();
      this.#viewer = this.#opening = undefined;
    });
  }

  attributeChangedCallback(name: string, before: string | null, after: string | null): void {
    if (before !== after || name === 'time') this.#note(name);
  }

  open(files: Parameters<CellwrightViewer['open']>[0]): Promise<void> {
    return this.#openOrReject((workspace) => {
      const set = portableSource(files);
      if (Array.isArray(set)) return openSet(workspace, set, this.#presentation());
      throw new CellwrightError('bad-option', 'open takes files; for a URL, set src');
    });
  }

  saveScene(): SavedScene {
    return saveScene(this.#mounted.workspace);
  }

  loadScene(scene: SavedScene | string): Promise<void> {
    return this.#openOrReject(({ opener, stages }) =>
      opener.open(
        { scene: parseScene(scene, 'given to loadScene') },
        (path) => stages.find(({ file }) => file?.path === path)?.file ?? findInPage(path),
      ),
    );
  }

  async savePicture(): Promise<Blob> {
    return this.#mounted.takePicture();
  }

  async savePage(): Promise<Blob> {
    return savePage(this.#mounted.workspace);
  }

  get #mounted(): Viewer {
    if (this.#viewer) return this.#viewer;
    throw new CellwrightError('disposed', 'This viewer is not in a document; append it first');
  }

  #note(attribute: string): void {
    if (this.#changed.size === 0) queueMicrotask(() => this.#apply());
    this.#changed.add(attribute);
  }

  #apply(): void {
    const changed = new Set(this.#changed);
    const viewer = this.#viewer;
    if (!viewer) {
      this.#changed.clear();
      return;
    }
    this.#applyAppearance(viewer);
    // While a file is being read, changes wait for it.
    if (this.#opening && !changed.has('src') && !changed.has('steps')) return;
    this.#changed.clear();
    void viewer.workspace.attempt(() =>
      changed.has('src') || changed.has('steps')
        ? this.#openSrc(viewer)
        : this.#present(viewer.workspace, changed),
    );
  }

  #applyAppearance(viewer: Viewer): void {
    const theme = this.getAttribute('theme');
    viewer.setControls(this.hasAttribute('controls'));
    viewer.setTheme(theme === 'light' || theme === 'dark' ? theme : undefined);
  }

  #presentation(): Presentation {
    const texts = TEXTS.map((name) => [name, this.getAttribute(attributeOf(name)) ?? undefined]);
    const edges = this.hasAttribute('edges') || undefined;
    return parsePresentation({ ...Object.fromEntries(texts), edges }, 'The attribute ');
  }

  #present(workspace: Workspace, changed: ReadonlySet<string>): void {
    const { look = {}, camera, time } = this.#presentation();
    const names = LOOKS.filter((name) => changed.has(attributeOf(name)));
    const { component, range } = look;
    const changes = {
      ...(changed.has('color-by') && { association: undefined, component, range }),
      ...Object.fromEntries(names.map((name) => [name, look[name]])),
    };
    for (const stage of workspace.stages) stage.setLook(changes);
    if (changed.has('from') || changed.has('up')) workspace.scene.camera.fit(camera);
    if (changed.has('time')) workspace.timeline.setTime(time);
  }

  async #openSrc({ workspace, clearNotices }: Viewer): Promise<void> {
    const src = this.getAttribute('src');
    const opening = {};
    this.#opening = opening;
    workspace.opener.cancel();
    clearNotices();
    try {
      if (!src) return workspace.clear();
      const presentation = this.#presentation();
      const [recipe, find] = await recipeAt(src, this.getAttribute('steps') ?? '');
      if (this.#opening === opening)
        await workspace.opener.open({ ...presentation, ...recipe }, find);
    } catch (thrown) {
      if (this.#opening === opening) throw thrown;
    } finally {
      if (this.#opening === opening) {
        this.#opening = undefined;
        this.#apply();
      }
    }
  }

  async #openOrReject(open: (workspace: Workspace) => Promise<boolean>): Promise<void> {
    const { workspace, clearNotices } = this.#mounted;
    // This call is later than any change of `src` that has yet to take effect.
    for (const attribute of ['src', 'steps']) this.#changed.delete(attribute);
    this.#opening = undefined;
    clearNotices();
    let failure: unknown;
    const stop = workspace.events.on('error', (error) => {
      failure ??= error;
    });
    try {
      if (await open(workspace)) return;
      throw failure ?? new CellwrightError('cancelled', 'The opening was cancelled');
    } catch (thrown) {
      if (!failure && toCellwrightError(thrown).code !== 'cancelled') {
        workspace.events.emit('error', toCellwrightError(thrown));
      }
      throw thrown;
    } finally {
      stop();
      this.#apply();
    }
  }

  #forwardEvents({ scene, events, opener, timeline }: Workspace): void {
    const send = (name: keyof ViewerEventMap, detail?: unknown): void =>
      void this.dispatchEvent(new CustomEvent(name, { detail }));
    scene.on('error', (error) => send('error', error));
    events.on('error', (error) => send('error', error));
    events.on('opened', () => send('load'));
    let time: number | undefined;
    let progress = 0;
    events.on('change', () => {
      const [lastTime, lastProgress] = [time, progress];
      [time, progress] = [timeline.times[timeline.step], opener.progress];
      if (time !== lastTime && time !== undefined) send('timechange', time);
      if (progress > lastProgress) send('progress', progress);
    });
  }
}
