/** The code for a saved page. In that code itself, the build puts `pages/own-script.ts` here. */
export const pageScript: string = new URL('../../../dist/viewer/page.js?no-inline', import.meta.url)
  .href;
