// With no bundler, one script tag takes the place of this import:
// <script type="module" src="cellwright/dist/browser/viewer.js"></script>
import 'cellwright/viewer';
import { say, stage, toggle } from './site/page.ts';

stage.innerHTML = `
  <cellwright-viewer
    src="bracket.vtu"
    steps="clip normal=-x origin=4,0,50"
    color-by="stress"
    color-map="turbo"
    from="1,-0.8,0.6"
    edges
  ></cellwright-viewer>`;

// Each attribute is a property too, and the viewer has events.
export const [viewer] = stage.getElementsByTagName('cellwright-viewer');
toggle('Sidebar', stage.clientWidth > 660, (shown) => {
  viewer.controls = shown;
});
viewer.addEventListener('load', () => say('Drag the plane.'));
