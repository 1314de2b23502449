import { html, icon } from '../dom.ts';
import { DEFINITIONS, findSource, labelOf, SOURCE_DEFINITIONS } from '../steps.ts';
import type { Workspace } from '../workspace.ts';
import { actionButton, popover } from './popover.ts';

/** A filter that is in none of these is listed under "Others". */
const GROUPS: Readonly<Record<string, string>> = {
  Cut: 'clip slice contour threshold',
  'Sample and trace': 'sampleLine streamlines glyphs probe resample',
  Move: 'warpByVector warpByScalar transform shrink',
  Compute:
    'calculator gradient integrate cellSizes elevation cellDataToPointData pointDataToCellData randomAttributes',
  'Extract and join': 'extractBlocks extractCells extractExtent connectivity append mergePoints',
  'Surfaces and lines':
    'surface featureEdges allEdges outline tubes normals decimate triangulate tessellate cellCenters',
  'Add a shape': SOURCE_DEFINITIONS.map(({ name }) => name).join(' '),
};

const LISTED = [...DEFINITIONS, ...SOURCE_DEFINITIONS];

/** What other programs call some filters. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  sampleLine: 'plot over line chart graph',
  contour: 'isosurface isoline',
  streamlines: 'stream tracer',
  warpByVector: 'deform',
  mergePoints: 'clean',
  extractExtent: 'subset voi',
};

/** A button whose menu finds a filter by any word about it, and adds it to the selected stage. */
export function filterMenu(workspace: Workspace): HTMLElement {
  const opener = html('button', { type: 'button', class: 'adder' }, icon('plus'), 'Add filter');
  const search = html('input', {
    'aria-label': 'Search filters',
    placeholder: 'Search filters',
    autocomplete: 'off',
    autofocus: true,
  });
  const list = html('div', { class: 'results' });
  const show = (): void => {
    const rows = listFilters(search.value).flatMap(([heading, names]) => [
      ...(heading ? [html('h3', {}, heading)] : []),
      ...names.map((filter) => {
        const run = (): void => {
          const { selected } = workspace;
          if (findSource(filter)) void workspace.attempt(() => workspace.addSource(filter));
          else if (selected)
            void workspace.attempt(() => workspace.addFilter(selected, { filter }));
        };
        const note = LISTED.find(({ name }) => name === filter)?.summary;
        return actionButton({ label: labelOf(filter), note, run });
      }),
    ]);
    list.replaceChildren(...(rows.length > 0 ? rows : [html('h3', {}, 'No filter matches')]));
  };
  search.addEventListener('input', show);
  search.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter') return;
    // The focus goes back to the opener, which must not take this key as well.
    event.preventDefault();
    list.querySelector('button')?.click();
  });
  const menu = popover(opener, 'Filters', search, list);
  menu.classList.add('filters');
  menu.addEventListener('beforetoggle', (event) => {
    if (event.newState !== 'open') return;
    search.value = '';
    show();
  });
  return html('div', {}, opener, menu);
}

/** All filters under their headings, or those that match, with matches of the name first. */
function listFilters(query: string): [heading: string, names: string[]][] {
  const words = query.toLowerCase().match(/\S+/g);
  const all = LISTED.map(({ name }) => name);
  if (!words) {
    const groups = Object.entries(GROUPS).map(([heading, names]): [string, string[]] => [
      heading,
      names.split(' ').filter((name) => all.includes(name)),
    ]);
    const others = all.filter((name) => !groups.some(([, names]) => names.includes(name)));
    return others.length > 0 ? [...groups, ['Others', others]] : groups;
  }
  const has = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
  const ranks = [
    all.filter((name) => name.toLowerCase().startsWith(words.join(''))),
    all.filter((name) => has(`${name} ${OTHER_NAMES[name] ?? ''}`)),
    LISTED.filter(({ name, summary }) => has(`${name} ${summary}`)).map(({ name }) => name),
  ];
  return [['', [...new Set(ranks.flat())]]];
}
