/** The gallery is one page: the index, or the demo that `?demo=` names. */
import { DEMOS } from './catalog.ts';
import { showDemo } from './show-demo.ts';
import { showIndex } from './show-index.ts';

const asked = new URLSearchParams(location.search).get('demo');
const demo = DEMOS.find(({ name }) => name === asked);
if (demo) void showDemo(demo);
else showIndex();
