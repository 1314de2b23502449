import { CellwrightError, quote, toCellwrightError } from '../../src/errors.ts';
import { checkReadOptions } from '../../src/io/read-options.ts';
import { checkOptions, type Kind, type OptionRule, sameOption } from '../../src/options.ts';
import { ACTOR_KINDS, ASSEMBLY_KINDS } from '../actor-options.ts';
import { CAMERA_KINDS } from '../camera.ts';
import { LEVEL_KINDS } from '../levels.ts';
import { LIGHT_KINDS } from '../light.ts';
import { COLOR, PROPERTY_KINDS } from '../property.ts';
import { TESSELLATION_KINDS } from '../scene/refining.ts';
import { CULLING_KINDS, LOD_KINDS } from '../scene/speed-settings.ts';
import { VIEW_KINDS } from '../view.ts';
import { type Rules, rulesOf, takesData } from './definitions.ts';
import {
  decodeEnds,
  SAVED_READ_OPTIONS,
  type SavedNode,
  type SavedOptions,
  type SavedPart,
  type SavedScene,
  SCENE_FORMAT,
  SCENE_VERSION,
} from './saved-scene.ts';

const TEXT: OptionRule = { kind: 'text' };
const LIST: OptionRule = { kind: { expected: 'a list', accepts: Array.isArray } };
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
  properties: LIST,
  assemblies: LIST,
  views: LIST,
  lights: LIST,
  background: { kind: COLOR },
  antialias: { kind: 'boolean' },
  culling: OBJECT,
  lod: OBJECT,
  tessellation: OBJECT,
  time: { kind: 'number' },
  annotations: OBJECT,
  selected: TEXT,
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
  const ids = new Map<unknown, string>();
  for (const node of scene.nodes) {
    checkNode(node, ids);
    declare(ids, node.id, 'node');
  }
  checkPicture(scene, ids);
  checkFields('the scene', { selected: scene.selected }, { selected: { kind: idOf(ids, 'node') } });
  if (scene.camera) checkCamera(scene.camera);
  checkOptions('culling', CULLING_KINDS, scene.culling ?? {});
  checkOptions('lod', LOD_KINDS, scene.lod ?? {});
  checkOptions('the tessellation', TESSELLATION_KINDS, scene.tessellation ?? {});
  checkFields('the annotations', scene.annotations ?? {}, ANNOTATIONS);
  for (const label of scene.annotations?.labels ?? []) {
    checkFields('a label', label, { text: TEXT, position: { kind: 'point' } }, 'text');
  }
}

/** What each id that has come so far stands for. */
type Ids = Map<unknown, string>;

function declare(ids: Ids, id: string, what: string): void {
  if (ids.has(id)) refuse(`two ${ids.get(id) === what ? what : 'part'}s have the id ${quote(id)}`);
  ids.set(id, what);
}

function idOf(ids: Ids, what: string): Kind {
  return { expected: `the id of an earlier ${what}`, accepts: (id) => ids.get(id) === what };
}

function oneOrMore({ expected, accepts }: Kind): Kind {
  return { expected, accepts: (value) => [value].flat().every(accepts) };
}

function checkCamera(camera: SavedOptions): true {
  checkFields('the camera', camera, CAMERA_KINDS, 'position', 'focalPoint');
  if (!sameOption(camera.position, camera.focalPoint)) return true;
  return refuse("the camera's position and focal point are the same");
}

function checkNode(node: SavedNode, ids: Ids): void {
  const earlier = idOf(ids, 'node');
  const fields = { id: TEXT, options: OBJECT };
  if (Object.hasOwn(node ?? {}, 'file')) {
    checkFields('a file', node, { ...fields, file: TEXT }, 'id');
    const anything = { kind: { expected: '', accepts: () => true } };
    const rules = Object.fromEntries(SAVED_READ_OPTIONS.map((name) => [name, anything]));
    checkReadOptions(checkOptions('a file', rules, node.options ?? {}));
  } else if (Object.hasOwn(node ?? {}, 'source')) {
    checkFields('a source', node, { ...fields, source: TEXT }, 'id');
  } else {
    const own = { filter: TEXT, input: { kind: earlier } };
    checkFields('a node', node, { ...fields, ...own }, 'id', 'filter', 'input');
  }
  if ('file' in node) return;
  const rules: Record<string, OptionRule> = { ...rulesOf(node) };
  for (const [option, rule] of Object.entries(rules))
    if (takesData(rule))
      rules[option] = { kind: rule.kind === 'data' ? earlier : oneOrMore(earlier) };
  checkOptions(
    'filter' in node ? node.filter : node.source,
    rules,
    decodeEnds(node.options ?? {}, rules),
  );
}

/** Checks views, properties, assemblies, lights and actors, with ids in the place of handles. */
function checkPicture(scene: SavedScene, ids: Ids): void {
  const [node, property, view] = ['node', 'property', 'view'].map((what) => idOf(ids, what));
  const checkParts = (parts: readonly SavedPart[] = [], what: string, rules: Rules): void => {
    for (const part of parts) {
      checkFields(`the ${what}`, part, { id: TEXT, options: OBJECT }, 'id');
      checkOptions(`the ${what} ${quote(part.id)}`, rules, part.options ?? {});
      declare(ids, part.id, what);
    }
  };
  const idOr = (id: Kind, check: (options: SavedOptions) => unknown): OptionRule => ({
    kind: {
      expected: `options, or ${id.expected}`,
      accepts: (value) =>
        typeof value === 'string' ? id.accepts(value) : Boolean(check(value as SavedOptions)),
    },
  });
  const links = {
    parent: { kind: idOf(ids, 'assembly') },
    property: { kind: property },
    backface: idOr(property, (options) => checkOptions('backface', PROPERTY_KINDS, options ?? {})),
    view: { kind: oneOrMore(view) },
  };
  const { camera: _, ...withoutCamera } = VIEW_KINDS;
  checkParts(scene.views?.slice(0, 1), 'view', withoutCamera);
  checkParts(scene.views?.slice(1), 'view', { ...VIEW_KINDS, camera: idOr(view, checkCamera) });
  checkParts(scene.properties, 'property', PROPERTY_KINDS);
  checkParts(scene.assemblies, 'assembly', { ...ASSEMBLY_KINDS, ...links });
  for (const light of scene.lights ?? [])
    checkOptions('a light', { ...LIGHT_KINDS, view: links.view }, light);
  const actorRules = { ...ACTOR_KINDS, ...links };
  const levelRules = { ...LEVEL_KINDS, data: { kind: node }, property: links.property };
  for (const actor of scene.actors) {
    checkFields('an actor', actor, { node: { kind: node }, options: OBJECT }, 'node');
    const { lod } = checkOptions('an actor', actorRules, actor.options ?? {});
    for (const level of Array.isArray(lod) ? lod : [])
      checkFields('a level', level, levelRules, 'data');
  }
}
