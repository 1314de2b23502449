import { threadId } from 'node:worker_threads';
import { CellwrightError, defineFilter, defineSource, PolyData } from 'cellwright';

export const stamp = defineFilter({
  name: 'stamp',
  module: import.meta.url,
  options: { refuse: 'boolean' },
  run(input, { refuse }) {
    if (refuse) throw new CellwrightError('bad-data', 'Refused');
    return new PolyData({ points: input.points, fieldData: { thread: [threadId] } });
  },
});

export const dot = defineSource({
  name: 'dot',
  module: import.meta.url,
  options: { at: 'point' },
  run: ({ at }) => new PolyData({ points: at }),
});
