import { html } from './dom.ts';

/**
 * Takes the files that are dropped on an element, which has the class `dropping` while they hover.
 * Returns a function that opens the system's file chooser.
 */
export function takeFiles(target: HTMLElement, onFiles: (files: File[]) => void): () => void {
  const take = (list: FileList | null | undefined): void => {
    if (list?.length) onFiles([...list]);
  };
  const hover = (event: DragEvent, isOver: boolean): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    target.classList.toggle('dropping', isOver);
  };
  target.addEventListener('dragover', (event) => hover(event, true));
  target.addEventListener('dragleave', (event) => {
    hover(event, target.contains(event.relatedTarget as Node | null));
  });
  target.addEventListener('drop', (event) => {
    hover(event, false);
    take(event.dataTransfer?.files);
  });

  const input = html('input', { type: 'file', multiple: true, hidden: true });
  input.addEventListener('change', () => {
    take(input.files);
    // Or else choosing the same file again would be no change.
    input.value = '';
  });
  target.append(input);
  return () => input.click();
}
