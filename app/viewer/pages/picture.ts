/** The page that `cellwright render` drives: the viewer's workspace, with no controls. */
import type { CellwrightError, ErrorCode } from '../../../src/errors.ts';
import { createScene } from '../../scene.ts';
import type { PictureOptions } from '../../scene-options.ts';
import { composePicture } from '../overlays/paint-annotations.ts';
import { fetchRecipe } from '../recipe.ts';
import { Workspace } from '../workspace.ts';

export type PictureRequest = PictureOptions;

export type Picture =
  { pngBase64: string; warnings: string[] } | { error: { code: ErrorCode; message: string } };

export interface PicturePage {
  takePicture(request: PictureRequest): Promise<Picture>;
}

async function takePicture(request: PictureRequest): Promise<Picture> {
  const [recipe, find] = await fetchRecipe();
  const canvas = document.createElement('canvas');
  const scene = createScene({ ...request, canvas, workers: recipe.workers, controls: false });
  const workspace = new Workspace(scene);
  workspace.setBackground(request.background);
  const errors: CellwrightError[] = [];
  const warnings: string[] = [];
  scene.on('error', (error) => errors.push(error));
  scene.on('warning', (message) => warnings.push(message));
  workspace.events.on('error', (error) => errors.push(error));
  workspace.events.on('warning', (message) => warnings.push(message));
  await workspace.opener.open(recipe, find);
  await scene.settled();
  if (errors.length > 0) return { error: { code: errors[0].code, message: errors[0].message } };
  if (
    warnings.length === 0 &&
    !workspace.stages.some(({ actor, cellCount }) => actor.visible && cellCount)
  ) {
    warnings.push('The result has no cells to draw');
  }
  // Only a saved scene asks for axes and labels.
  const picture = recipe.scene ? composePicture(workspace, canvas, request.size) : canvas;
  return { pngBase64: picture.toDataURL('image/png').split(',')[1], warnings };
}

Object.assign(globalThis, { takePicture } satisfies PicturePage);
