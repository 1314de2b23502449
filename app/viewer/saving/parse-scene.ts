import { CellwrightError, quote, toCellwrightError } from '../../../src/errors.ts';
import {
  checkOptions,
  type Kind,
  numberThat,
  type OptionRule,
  POSITIVE,
  sameOption,
} from '../../../src/options.ts';
import { toColumnValues } from '../../actor-options.ts';
import { fileOptionsOf, findFilter } from '../steps.ts';
import {
  decodeEnds,
  type SavedFilter,
  type SavedScene,
  SCENE_FORMAT,
  SCENE_VERSION,
} from './saved-scene.ts';

type Rules = Readonly<Record<string, OptionRule>>;

const MOST_ITEMS = 1000;

const TEXT: OptionRule = { kind: 'text' };
const LIST: OptionRule = {
  kind: {
    expected: `a list of at most ${MOST_ITEMS}`,
    accepts: (value) => Array.isArray(value) && value.length <= MOST_ITEMS,
  },
};
const OBJECT: OptionRule = {
  kind: {
    expected: 'an object',
    accepts: (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
  },
};

const SCENE: Rules = {
  format: TEXT,
  version: { kind: 'number' },
  nodes: LIST,
  actors: LIST,
  camera: OBJECT,
  time: { kind: 'number' },
  annotations: OBJECT,
  selected: TEXT,
};
const CAMERA: Rules = {
  position: { kind: 'point' },
  focalPoint: { kind: 'point' },
  viewUp: { kind: 'direction' },
  viewAngle: { kind: numberThat('between 0 and 180', (angle) => angle > 0 && angle < 180) },
  parallel: { kind: 'boolean' },
  parallelScale: { kind: POSITIVE },
};
const ANNOTATIONS: Rules = {
  orientationAxes: { kind: 'boolean' },
  boundsAxes: { kind: 'boolean' },
  labels: LIST,
};

/**
 * Checks a whole scene, given as text or as an object, before anything is done with it.
 * @param name What messages call it.
 */
export function parseScene(given: unknown, name: string): SavedScene {
  const damaged = (cause: unknown): CellwrightError => {
    const reason =
      cause instanceof SyntaxError ? 'it is not JSON' : toCellwrightError(cause).message;
    return new CellwrightError('bad-file', `The scene ${name} is damaged: ${reason}`, { cause });
  };
  let scene: SavedScene;
  try {
    scene = JSON.parse(typeof given === 'string' ? given.trim() : JSON.stringify(given));
  } catch (cause) {
    throw damaged(cause);
  }
  if (scene?.format !== SCENE_FORMAT) {
    throw new CellwrightError('bad-file', `${name} is not a scene that Cellwright saved`);
  }
  if (Number.isInteger(scene.version) && scene.version > SCENE_VERSION) {
    throw new CellwrightError(
      'unsupported',
      `The scene ${name} is of version ${scene.version}, and this release reads up to ${SCENE_VERSION}; update Cellwright`,
    );
  }
  try {
    checkScene(scene);
  } catch (cause) {
    throw damaged(cause);
  }
  return scene;
}

function refuse(problem: string): never {
  throw new CellwrightError('bad-file', problem);
}

function checkFields(owner: string, value: object, rules: Rules, ...needed: string[]): void {
  checkOptions(owner, rules, value);
  for (const field of needed) if (!(field in value)) refuse(`${owner} has no ${field}`);
}

function checkScene(scene: SavedScene): void {
  checkFields('the scene', scene, SCENE, 'version', 'nodes', 'actors');
  if (scene.version !== SCENE_VERSION) refuse(`there is no version ${scene.version}`);
  const ids = new Set<unknown>();
  const earlier: Kind = { expected: 'the id of an earlier node', accepts: (id) => ids.has(id) };
  for (const node of scene.nodes) {
    if (Object.hasOwn(node ?? {}, 'file'))
      checkFields('a file', node, { id: TEXT, file: TEXT }, 'id');
    else checkFilter(node as SavedFilter, earlier);
    if (ids.has(node.id)) refuse(`two nodes have the id ${quote(node.id)}`);
    ids.add(node.id);
  }
  const shown = new Set<string>();
  for (const actor of scene.actors) {
    checkFields('an actor', actor, { node: { kind: earlier }, options: OBJECT }, 'node');
    toColumnValues(actor.options ?? {});
    if (shown.has(actor.node)) refuse(`two actors show the node ${quote(actor.node)}`);
    shown.add(actor.node);
  }
  checkFields('the scene', { selected: scene.selected }, { selected: { kind: earlier } });
  if (scene.camera) {
    checkFields('the camera', scene.camera, CAMERA, 'position', 'focalPoint');
    if (sameOption(scene.camera.position, scene.camera.focalPoint)) {
      refuse("the camera's position and focal point are the same");
    }
  }
  checkFields('the annotations', scene.annotations ?? {}, ANNOTATIONS);
  for (const label of scene.annotations?.labels ?? []) {
    checkFields('a label', label, { text: TEXT, position: { kind: 'point' } }, 'text');
  }
}

function checkFilter(node: SavedFilter, earlier: Kind): void {
  const fields = { id: TEXT, filter: TEXT, input: { kind: earlier }, options: OBJECT };
  checkFields('a node', node, fields, 'id', 'filter', 'input');
  const rules: Record<string, OptionRule> = { ...findFilter(node.filter).options };
  for (const option of fileOptionsOf(node.filter)) {
    const all = (ids: unknown): boolean => [ids].flat().every(earlier.accepts);
    rules[option] = {
      kind: rules[option].kind === 'data' ? earlier : { ...earlier, accepts: all },
    };
  }
  checkOptions(node.filter, rules, decodeEnds(node.options ?? {}, rules));
}
