/** One script is the viewer, its workers and the page of `cellwright render`, so one file can hold it. */
if (typeof document === 'undefined') void import('../../worker/browser.ts');
else if (location.hash === '#picture') void import('./picture.ts');
else void import('./viewer.ts').then(({ showViewer }) => showViewer());
