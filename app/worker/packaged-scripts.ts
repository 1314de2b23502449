/**
 * An application's bundler copies a library's worker, but not the chunks that it imports. So the
 * library has two workers of one file each: one that only reads XML files and draws, and one for all.
 */
import full from './browser.ts?worker&url';
import small from './small.ts?worker&url';

export const fullScript: string = full;
export const smallScript: string | undefined = small;
