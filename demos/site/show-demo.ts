import type { Scene } from 'cellwright';
import { DEMOS, type Demo, linkTo } from './catalog.ts';
import { element, find, showTemplate } from './dom.ts';
import { highlight } from './highlight.ts';

/** A demo exports its scene or its viewer, for the page to wait for and to give its theme. */
const MODULES = import.meta.glob<{ scene?: Scene; viewer?: HTMLElement }>('../*.ts');
const SOURCES = import.meta.glob<string>(['../*.ts', '../models/*.ts'], {
  query: '?raw',
  import: 'default',
});

/** Lists a demo's file, and folded below it the models that it imports. */
async function showSource(path: string, open: boolean): Promise<void> {
  const text = await SOURCES[`../${path}`]();
  const code = element('pre', { tabIndex: 0 }, element('code', {}, ...highlight(text)));
  find('.sources').append(element('details', { open }, element('summary', {}, path), code));
  for (const [, model] of text.matchAll(/from '\.\/(models\/[\w-]+\.ts)';/g)) {
    await showSource(model, false);
  }
}

function showError(error: unknown): void {
  console.error(error);
  find('[role=alert]').textContent = error instanceof Error ? error.message : String(error);
}

async function run({ name }: Demo): Promise<void> {
  const { scene, viewer } = await MODULES[`../${name}.ts`]();
  if (viewer) {
    await new Promise((done) => {
      for (const event of ['load', 'error']) viewer.addEventListener(event, done);
    });
  }
  if (!scene) return;
  const followTheme = (): void => {
    scene.set({ background: getComputedStyle(find('.live')).backgroundColor });
  };
  followTheme();
  matchMedia('(prefers-color-scheme: dark)').onchange = followTheme;
  scene.on('error', showError);
  await scene.settled();
}

export async function showDemo(demo: Demo): Promise<void> {
  showTemplate('demo');
  document.title = `${demo.title} · ${document.title}`;
  find('h1').textContent = demo.title;
  find('h1 + p').textContent = find('canvas').ariaLabel = demo.summary;
  const place = DEMOS.indexOf(demo);
  find<HTMLAnchorElement>('[rel=prev]').href = linkTo(DEMOS.at(place - 1) as Demo);
  find<HTMLAnchorElement>('[rel=next]').href = linkTo(DEMOS[(place + 1) % DEMOS.length]);
  await Promise.all([showSource(`${demo.name}.ts`, true), run(demo)]).catch(showError);
  find('main').ariaBusy = 'false';
  find('.stage').dispatchEvent(new Event('ready'));
}
