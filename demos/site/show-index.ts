import { type Demo, linkTo, TOPICS } from './catalog.ts';
import { element, find, showTemplate } from './dom.ts';

const THUMBNAILS = import.meta.glob<string>('../thumbnails/*.webp', {
  eager: true,
  import: 'default',
});

function card(demo: Demo): HTMLElement {
  const thumbnail = (theme: string): string =>
    THUMBNAILS[`../thumbnails/${demo.name}-${theme}.webp`];
  const picture = element(
    'picture',
    {},
    element('source', { media: '(prefers-color-scheme: dark)', srcset: thumbnail('dark') }),
    element('img', { alt: '', src: thumbnail('light') }),
  );
  const words = [element('h3', {}, demo.title), element('p', {}, demo.summary)];
  return element('a', { href: linkTo(demo) }, picture, ...words);
}

export function showIndex(): void {
  showTemplate('index');
  for (const [topic, demos] of Object.entries(TOPICS)) {
    find('main').append(element('section', {}, element('h2', {}, topic), ...demos.map(card)));
  }
}
