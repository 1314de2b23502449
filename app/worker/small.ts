/** The entry point of the small Web Worker. The build replaces its lazy imports with `outgrow`. */
import './browser.ts';

function outgrow(): Promise<never> {
  self.postMessage({ type: 'outgrown' });
  return new Promise(() => {});
}

Object.assign(globalThis, { outgrow });
