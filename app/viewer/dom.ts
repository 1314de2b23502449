/** Attributes by name. `true` sets one with no value, and `false` or `undefined` removes it. */
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** A piece of the page that mirrors some state. */
export interface Part {
  readonly element: HTMLElement;
  /** Brings it up to date in place, so that the focus and any drag survive. */
  sync(): void;
}

export function setAttributes<Target extends Element>(target: Target, values: Attributes): Target {
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined || value === false) target.removeAttribute(name);
    else target.setAttribute(name, value === true ? '' : String(value));
  }
  return target;
}

/** Strings among the children become text, never markup. */
export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = setAttributes(document.createElement(tag), attributes);
  element.append(...children);
  return element;
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Node[]): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  element.append(...children);
  return setAttributes(element, attributes);
}

export function button(
  attributes: Attributes,
  onClick: () => void,
  ...children: (Node | string)[]
): HTMLButtonElement {
  const title = attributes['aria-label'];
  const element = html('button', { type: 'button', title, ...attributes }, ...children);
  element.addEventListener('click', () => onClick());
  return element;
}

/** Works inside a shadow root too. */
export function hasFocus(element: Element): boolean {
  return (element.getRootNode() as Document | ShadowRoot).activeElement === element;
}

const ICONS = {
  eye: 'M1.5 8C3 5 5.3 3.5 8 3.5S13 5 14.5 8C13 11 10.7 12.5 8 12.5S3 11 1.5 8zM6 8a2 2 0 1 0 4 0a2 2 0 1 0-4 0',
  shutEye: 'M2 6.5c1.5 2.3 3.5 3.5 6 3.5s4.5-1.2 6-3.5M8 10v2.3M4.5 9.2l-1.3 1.9M11.5 9.2l1.3 1.9',
  cross: 'M4 4l8 8M12 4l-8 8',
  plus: 'M8 3.5v9M3.5 8h9',
  frame: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  reset: 'M3 3v3.5h3.5M3.3 6.3A5 5 0 1 1 3.5 10.2',
  flip: 'M2.5 5.5h11L11 3M13.5 10.5h-11L5 13',
  play: 'M5 3l8 5-8 5z',
  pause: 'M5.5 3.5v9M10.5 3.5v9',
  previous: 'M4 3.5v9M12 3.5 6.5 8l5.5 4.5z',
  next: 'M12 3.5v9M4 3.5 9.5 8 4 12.5z',
  sliders:
    'M2.5 5h6M11.5 5h2M2.5 11h2M7.5 11h6M8.5 5a1.5 1.5 0 1 0 3 0a1.5 1.5 0 1 0-3 0M4.5 11a1.5 1.5 0 1 0 3 0a1.5 1.5 0 1 0-3 0',
} as const;

export function icon(name: keyof typeof ICONS): SVGElement {
  const attributes = { class: 'icon', viewBox: '0 0 16 16', 'aria-hidden': 'true' };
  return svg('svg', attributes, svg('path', { d: ICONS[name] }));
}
