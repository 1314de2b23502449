/** The groups are modules of one test file, so that they share a browser. */
import './renderer/stage.ts';
import './renderer/surfaces.ts';
import './renderer/colors.ts';
import './renderer/strokes.ts';
import './renderer/transparency.ts';
import './renderer/many-actors.ts';
import './renderer/views.ts';
import './renderer/resources.ts';
