import { expect, test, vi } from 'vitest';
import { defineKernel } from '../../src/parallel/executor.ts';
import { acceptOffer } from '../../src/parallel/team.ts';
import { dispatch } from '../../systems/dispatch.ts';

const visit = defineKernel('visit', ({ visits }, start, end) => {
  for (let i = start; i < end; i++) visits[i]++;
});

/** Returns the distinct numbers of times that entities were visited. */
function dispatchTo(postMessage, count: number) {
  const visits = new Uint8Array(count);
  dispatch({ idleWorkers: () => [{ postMessage }] }, visit, { visits }, count);
  return new Set(visits);
}

test('small work stays on the calling thread', () => {
  const worker = vi.fn();
  expect(dispatchTo(worker, 10_000)).toEqual(new Set([1]));
  expect(worker).not.toHaveBeenCalled();
});

test.each([
  ['takes every shard', acceptOffer],
  ['never wakes', () => {}],
])('large work is offered, and is done once if the worker %s', (_, behaviour) => {
  const worker = vi.fn(behaviour);
  expect(dispatchTo(worker, 50_001)).toEqual(new Set([1]));
  expect(worker).toHaveBeenCalledOnce();
});

test('the frame is finished without a worker that claims a shard and is never heard of again', () => {
  const claim = ({ control }) => Atomics.add(control, 0, 1);
  expect(dispatchTo(claim, 50_001)).not.toContain(0);
});
