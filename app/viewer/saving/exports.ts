import type { DataObject } from '../../../src/data/data-object.ts';
import { CellwrightError } from '../../../src/errors.ts';
import { cannotRead } from '../../../src/io/sources/location.ts';
import { encodeFiles } from '../../../src/io/write.ts';
import { html } from '../dom.ts';
import type { Action } from '../panels/popover.ts';
import { type DataFile, nameOfPath } from '../recipe.ts';
import type { Stage } from '../stage.ts';
import type { Workspace } from '../workspace.ts';
import { packPage } from './pack-page.ts';
import { pageScript } from './page-script.ts';
import { saveScene } from './save-scene.ts';

const FORMATS: Readonly<Record<DataObject['kind'], readonly string[]>> = {
  image: ['vti', 'vtu', 'csv'],
  rectilinear: ['vtr', 'vtu', 'csv'],
  structured: ['vts', 'vtu', 'csv'],
  polygonal: ['vtp', 'stl', 'ply', 'csv'],
  unstructured: ['vtu', 'vtk', 'csv'],
  multiblock: ['vtm'],
  field: ['csv', 'vtk'],
};

/** A browser goes on reading a download after the click. */
const DOWNLOAD_MS = 60_000;

/** What can be saved just now. */
export function listExports(workspace: Workspace, takePicture: () => Promise<Blob>): Action[] {
  const { selected, stages } = workspace;
  const stem = stemOf(stages[0]);
  const action = (label: string, note: string, make: () => Promise<File> | File): Action => ({
    label,
    note,
    run: () => void workspace.attempt(async () => download(await make())),
  });
  const kind = selected?.node.output?.kind;
  return [
    action('Picture', 'A PNG with the legend, axes and labels', async () => {
      return new File([await takePicture()], `${stem}.png`);
    }),
    action('Web page', 'This scene with its whole files, to send to someone', async () => {
      return new File([await savePage(workspace)], `${stem}.html`);
    }),
    action('Scene', 'The pipeline and the view, to keep beside the files', () => {
      return new File([`${JSON.stringify(saveScene(workspace), null, 2)}\n`], `${stem}.scene.json`);
    }),
    ...(selected && kind ? FORMATS[kind] : []).map((format) =>
      action(`${selected?.label} as .${format}`, '', () =>
        saveData(workspace, selected as Stage, format),
      ),
    ),
  ];
}

function stemOf({ root }: Stage): string {
  return root.label.replace(/(\.\w+)?(\.gz|\.series)?$/i, '') || 'scene';
}

/** A format of several files comes as a zip archive. */
async function saveData(workspace: Workspace, stage: Stage, format: string): Promise<File> {
  const stem = stage.parent ? `${stemOf(stage)}-${stage.node.kind}` : stemOf(stage);
  const onWarning = (message: string): void => void workspace.events.emit('warning', message);
  const files = await encodeFiles(`${stem}.${format}`, await stage.node.update(), { onWarning });
  if (files.length === 1) return new File([files[0].data], files[0].path);
  const { zipSync } = await import('fflate');
  const entries = Object.fromEntries(files.map(({ path, data }) => [path, data]));
  return new File([zipSync(entries, { level: 0 }) as BlobPart], `${stem}.zip`);
}

export async function savePage(workspace: Workspace): Promise<Blob> {
  const files = workspace.stages.flatMap(({ file }) => file ?? []);
  if (files.length === 0)
    throw new CellwrightError('bad-option', 'No file is open to make a page of');
  // A file's own path may be a URL with a secret in it, which is not for whoever gets the page.
  const named = new Map<string, DataFile>();
  const rename = (path: string): string => {
    const file = files.find((each) => each.path === path) as DataFile;
    let name = /^(data|blob):/.test(path) ? 'data' : nameOfPath(path);
    while (named.has(name) && named.get(name) !== file) name = `${named.size}/${name}`;
    named.set(name, file);
    return name;
  };
  const scene = saveScene(workspace);
  const nodes = scene.nodes.map((node) =>
    'file' in node ? { ...node, file: rename(node.file) } : node,
  );
  const recipe = { scene: { ...scene, nodes } };
  const find = (name: string): DataFile => named.get(name) as DataFile;
  const script = await (await fetchBlob(pageScript)).text();
  return new Blob([await packPage(recipe, find, script, fetchBlob)], { type: 'text/html' });
}

export async function fetchBlob(url: string): Promise<Blob> {
  const response = await fetch(url).catch((cause) => {
    throw cannotRead(nameOfPath(url), 'the request failed', cause);
  });
  if (response.ok) return response.blob();
  throw cannotRead(nameOfPath(url), `the server answered ${response.status}`);
}

function download(file: File): void {
  const href = URL.createObjectURL(file);
  html('a', { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}
