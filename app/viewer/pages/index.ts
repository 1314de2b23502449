/** The page that `cellwright view` serves. */
import { mountViewer } from '../mount-viewer.ts';
import { fetchRecipe } from '../recipe.ts';

const recipe = await fetchRecipe();
const { workspace } = mountViewer(document.body, { workers: recipe.workers });
workspace.events.on('change', () => {
  document.title = [workspace.stages[0]?.label, 'Cellwright'].filter(Boolean).join(' – ');
});
// For the browser's console.
Object.assign(globalThis, { scene: workspace.scene });
await workspace.open(recipe.files, recipe);
