/** The code of picking, which a page loads when it first asks for any. */
export { pick } from './pick.ts';
export { pickBox } from './pick-box.ts';
export { Selection } from './selection.ts';
export { watchPointer } from './watch-pointer.ts';
