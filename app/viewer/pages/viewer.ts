import { mountViewer } from '../mount-viewer.ts';
import { type FindFile, fetchRecipe, type Recipe } from '../recipe.ts';
import { PAYLOAD_ID, unpackPage } from '../saving/pack-page.ts';

/** Fills the page with what it holds if it was saved, or else with what its server has. */
export async function showViewer(): Promise<void> {
  const payload = document.getElementById(PAYLOAD_ID)?.textContent;
  const [recipe, find]: [Recipe & { workers?: number }, FindFile] = payload
    ? unpackPage(payload)
    : await fetchRecipe();
  const { workspace } = mountViewer(document.body, { workers: recipe.workers, fillsPage: true });
  workspace.events.on('change', () => {
    document.title = [workspace.stages[0]?.label, 'Cellwright'].filter(Boolean).join(' – ');
  });
  // For the browser's console.
  Object.assign(globalThis, { scene: workspace.scene });
  await workspace.opener.open(recipe, find);
}
