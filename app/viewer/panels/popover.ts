import { html } from '../dom.ts';

const GAP = 6;

/** A panel that a button opens under itself. Escape, or a click elsewhere, closes it. */
export function popover(opener: HTMLButtonElement, label: string, ...content: Node[]): HTMLElement {
  const attributes = { class: 'popover', popover: true, role: 'dialog', 'aria-label': label };
  const element = html('div', attributes, ...content);
  opener.popoverTargetElement = element;
  element.addEventListener('beforetoggle', (event) => {
    if (event.newState !== 'open') return;
    const { left, top, bottom } = opener.getBoundingClientRect();
    const width = Number.parseFloat(getComputedStyle(element).width);
    const isAbove = innerHeight - bottom < Math.min(top, 320);
    Object.assign(element.style, {
      left: `${Math.max(Math.min(left, innerWidth - width - GAP), GAP)}px`,
      top: isAbove ? 'auto' : `${bottom + GAP}px`,
      bottom: isAbove ? `${innerHeight - top + GAP}px` : 'auto',
      maxHeight: `${Math.min((isAbove ? top : innerHeight - bottom) - 2 * GAP, 520)}px`,
    });
  });
  element.addEventListener('keydown', (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const stops = [...element.querySelectorAll<HTMLElement>('input, button:enabled')];
    stops.at((stops.indexOf(event.target as HTMLElement) + step) % stops.length)?.focus();
  });
  return element;
}

export interface Action {
  readonly label: string;
  readonly note?: string;
  run(): void;
}

/** A row of a popover, which closes when it is chosen. */
export function actionButton({ label, note, run }: Action): HTMLButtonElement {
  const element = html('button', { type: 'button', class: 'action', 'aria-label': label }, label);
  if (note) element.append(html('span', { class: 'note' }, note));
  element.addEventListener('click', () => {
    element.closest<HTMLElement>('[popover]')?.hidePopover();
    run();
  });
  return element;
}

/** A button with a menu, whose actions are listed each time that it opens. */
export function actionMenu(label: string, listActions: () => readonly Action[]): HTMLElement {
  const opener = html('button', { type: 'button' }, label);
  const list = popover(opener, label);
  list.addEventListener('beforetoggle', (event) => {
    if (event.newState !== 'open') return;
    list.replaceChildren(...listActions().map(actionButton));
    list.firstElementChild?.setAttribute('autofocus', '');
  });
  return html('div', {}, opener, list);
}
