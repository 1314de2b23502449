/** Checks the controller on every rank, through the public entry. Rank 0 lists what has passed. */
import assert from 'node:assert/strict';
import { ImageGrid, MultiBlock, sphere } from 'cellwright';
import { runMpi } from 'cellwright/mpi';

const TYPES = [Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array];
TYPES.push(Float32Array, Float64Array, BigInt64Array, BigUint64Array);
/** Not a multiple of any element's size, and far less than the arrays below. */
const chunkBytes = 1001;

const filled = (Type, length, at) =>
  Type.from({ length }, (_, i) => (Type.name.startsWith('Big') ? BigInt(at(i)) : at(i)));
const ramp = (seed, length = 3000) => filled(Float64Array, length, (i) => seed + i / 7);

const checks = {
  'passes arrays of every type round a ring'(world, { rank, next, previous }) {
    const arraysOf = (seed) =>
      [...TYPES, Uint8ClampedArray].flatMap((Type) =>
        [0, 3, 5000].map((length) => filled(Type, length, (i) => (seed + i) % 100)),
      );
    if (rank === 0) world.send(arraysOf(rank), next, 7);
    assert.deepEqual(world.receive(), { value: arraysOf(previous), source: previous, tag: 7 });
    if (rank > 0) world.send(arraysOf(rank), next, 7);
  },
  'sends a view, and shared memory'(world) {
    const shared = new Float64Array(new SharedArrayBuffer(8 * 3000));
    shared.set(ramp(1));
    const received = world.broadcast(world.rank === 0 ? shared.subarray(5, 2000) : undefined);
    assert.deepEqual([...received], [...ramp(1).subarray(5, 2000)]);
  },
  'broadcasts datasets and trees from any root'(world, { rank, size }) {
    const grid = new ImageGrid({ dimensions: [10, 10, 10], spacing: [1, 2, 3] });
    grid.pointData.add({ name: 'v', values: ramp(2), components: 3 }, 'vectors');
    grid.fieldData.add({ name: 'note', type: 'string', values: ['é'] });
    const tree = new MultiBlock([{ name: 'ball', data: sphere() }, { name: 'none' }, grid]);
    const { tree: got, odd } = world.broadcast(
      rank === size - 1 ? { tree, odd: [Number.NaN, -Infinity, 2n, undefined] } : undefined,
      size - 1,
    );
    assert.deepEqual(odd, [Number.NaN, -Infinity, 2n, undefined]);
    assert.deepEqual(got.block('ball').cells, sphere().cells);
    assert.deepEqual(got.block('ball').points, sphere().points);
    assert.equal(got.block('none'), undefined);
    assert.deepEqual(got.block(2).bounds, [0, 9, 0, 18, 0, 27]);
    assert.deepEqual(got.block(2).pointData.getRole('vectors').values, ramp(2));
    assert.deepEqual(got.block(2).fieldData.get('note').values, ['é']);
  },
  async 'serves a receive that was started before a blocking send'(
    world,
    { rank, next, previous },
  ) {
    const coming = world.receiveAsync({ source: previous });
    world.send(ramp(rank, 20_000), next);
    assert.deepEqual((await coming).value, ramp(previous, 20_000));
  },
  async 'matches by tag, and keeps the order within one'(world, { next, previous }) {
    const coming = [2, 1, 1].map((tag) => world.receiveAsync({ source: previous, tag }));
    const going = [1, 1, 2].map((tag, i) => world.sendAsync(ramp(i), next, tag));
    const [values] = await Promise.all([Promise.all(coming), ...going]);
    assert.deepEqual(
      values.map(({ value }) => value),
      [2, 0, 1].map((i) => ramp(i)),
    );
  },
  async 'lets timers run during a receive, and keeps collectives apart from it'(
    world,
    { rank, next, previous },
  ) {
    const coming = world.receiveAsync();
    assert.equal(world.allGather(rank).length, world.size);
    setTimeout(() => world.send('late', next), 20);
    assert.deepEqual(await coming, { value: 'late', source: previous, tag: 0 });
    await new Promise((done) => setTimeout(done, 30));
  },
  'scatters and gathers'(world, { rank, ranks }) {
    const lists = ranks.map((other) => ramp(other, 1000 * other));
    assert.deepEqual(world.scatter(rank === 1 ? lists : undefined, 1), lists[rank]);
    assert.deepEqual(world.gather(lists[rank], 2), rank === 2 ? lists : undefined);
    assert.deepEqual(world.allGather(lists[rank]), lists);
  },
  'exchanges between some pairs, again and again'(world, { rank, ranks }) {
    for (let round = 0; round < 5; round++) {
      const letter = (from, to) => ((from + to + round) % 3 ? `${from}>${to}@${round}` : undefined);
      assert.deepEqual(
        world.allToAll(ranks.map((to) => letter(rank, to))),
        ranks.map((from) => letter(from, rank)),
      );
    }
  },
  'reduces numbers of every type in every way'(world, { rank, ranks }) {
    const ways = { sum: (a, b) => a + b, product: (a, b) => a * b, min: Math.min, max: Math.max };
    const at = (other, i) => 1 + ((other + i) % 2);
    for (const Type of TYPES) {
      for (const [way, combine] of Object.entries(ways)) {
        const own = filled(Type, 300, (i) => at(rank, i));
        const all = filled(Type, 300, (i) =>
          ranks.map((r) => at(r, i)).reduce((a, b) => combine(a, b)),
        );
        if (way === 'sum')
          assert.deepEqual(world.reduce(own, way, 1), rank === 1 ? all : undefined);
        else assert.deepEqual(world.allReduce(own, way), all);
      }
    }
    assert.equal(world.allReduce(rank - 0.5, 'min'), -0.5);
  },
  'reduces by a function in the order of the ranks'(world, { rank, ranks }) {
    for (const root of ranks) {
      const text = world.reduce(String(rank), (a, b) => a + b, root);
      assert.equal(text, rank === root ? ranks.join('') : undefined);
    }
  },
  async 'holds every rank at a barrier'(world, { rank }) {
    if (rank === 1) await new Promise((done) => setTimeout(done, 30));
    const arrived = process.hrtime.bigint();
    world.barrier();
    const left = process.hrtime.bigint();
    assert.ok(world.allGather(arrived).every((time) => time <= left));
  },
  'splits into groups'(world, { rank, ranks }) {
    const group = world.split(rank % 2, -rank);
    const members = ranks.filter((other) => other % 2 === rank % 2).reverse();
    assert.deepEqual([group.allGather(rank), group.rank], [members, members.indexOf(rank)]);
    group.dispose();
    assert.throws(() => group.barrier(), /has been disposed/);
    assert.equal(world.split(rank === 1 ? 0 : undefined)?.size, rank === 1 ? 1 : undefined);
  },
  'lays ranks out on a grid'(world, { rank, size }) {
    const grid = world.cartesian({ dimensions: [0, 0], periodic: [true, false] });
    const [rows, columns] = size === 4 ? [2, 2] : [size, 1];
    assert.deepEqual(grid.dimensions, [rows, columns]);
    assert.deepEqual(grid.coordinates, [Math.floor(rank / columns), rank % columns]);
    assert.equal(grid.rankAt(grid.coordinates), rank);
    assert.equal(grid.neighbor(0, -1), (rank - columns + size) % size);
    assert.equal(grid.neighbor(1), (rank + 1) % columns ? rank + 1 : undefined);
    assert.equal(grid.allReduce(1, 'sum'), size);
  },
  'names the rank in errors, and goes on'(world, { rank, size }) {
    const fails = (action, cause) =>
      assert.throws(action, {
        code: 'mpi',
        message: new RegExp(`^rank ${rank}: .*${cause}.*$`, 'i'),
      });
    fails(() => world.send(1, size), 'MPI_Isend failed: .*invalid rank');
    fails(() => world.receive({ source: size }), `no rank ${size}`);
    fails(() => world.send(1, -1), 'whole number');
    fails(() => world.allReduce(new Int32Array(1 + rank), 'sum'), 'one length and type');
    fails(() => world.allReduce('text', 'sum'), 'typed array');
    fails(() => world.allToAll([1]), `list of ${size}`);
    fails(() => world.cartesian({ dimensions: [7, 0] }), 'do not fill');
    assert.equal(world.allReduce(1, 'sum'), size);
  },
};

const ended = await runMpi(
  async (world) => {
    const { rank, size } = world;
    const ranks = [...new Array(size).keys()];
    const place = {
      rank,
      size,
      ranks,
      next: (rank + 1) % size,
      previous: (rank + size - 1) % size,
    };
    for (const [name, check] of Object.entries(checks)) {
      await check(world, place);
      world.barrier();
      if (rank === 0) console.log(name);
    }
    return world;
  },
  { chunkBytes },
);
assert.throws(() => ended.barrier(), /MPI has ended/);
if (ended.rank === 0) console.log(`all passed on ${ended.size}`);
