import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { read, readInformation } from '../../../src/io/read.ts';
import { findEntries } from '../../../src/io/sources/entries.ts';
import { listReferences } from '../../../src/io/sources/references.ts';
import { portableSource } from '../../../src/io/sources/source.ts';
import {
  bytes,
  expectRefusal,
  fileSet,
  imageRow,
  legacy,
  open,
  payload,
  tetraVtu,
  vtkFile,
} from './files.ts';

const tetra = bytes(tetraVtu());
const indexOf = (...paths) =>
  vtkFile('PUnstructuredGrid', paths.map((path) => `<Piece Source="${path}"/>`).join(''));
const COUNT = 2 ** 22;
const large = imageRow(COUNT, '<DataArray type="Float64" Name="T" format="appended" offset="0"/>', {
  appended: bytes(...payload(Buffer.alloc(8 * COUNT))),
});

describe('content', () => {
  test.each([
    ['a view into a larger buffer', bytes('xx', tetra, 'yy').subarray(2, -2), 'unnamed file'],
    ['an ArrayBuffer', new Uint8Array(tetra).buffer, 'unnamed file'],
    ['a Blob', new Blob([tetra]), 'unnamed file'],
    ['a File with a misleading extension', new File([tetra], 'part.stl'), 'part.stl'],
    ['a gzipped File', new File([gzipSync(tetra)], 'part.vtu.gz'), 'part.vtu.gz'],
    ['a data URL', `data:;base64,${tetra.toString('base64')}`, 'data: URL'],
  ])('reads %s, also after a structured clone', async (_, source, name) => {
    for (const given of [source, structuredClone(portableSource(source))]) {
      expect(await read(given)).toMatchObject({ name, cellCount: 1 });
    }
  });

  test.each([
    ['the file is empty', ''],
    ['expected a VTK, STL, PLY or OBJ file, but it starts with "x,y\\n1,2"', 'x,y\n1,2'],
    ['Git LFS pointer', 'version https://git-lfs.github.com/spec/v1\n'],
    ['HDF5', Buffer.from('\x89HDF\r\n\x1a\n', 'latin1')],
    ['gzip data is damaged or cut short', gzipSync(tetra).subarray(0, 60)],
  ])('refuses with: %s', (message, content) => expectRefusal(open(content), message));

  test('measures gzip that expands hugely, and reads it if it fits', async () => {
    const padding = Array(17).fill(gzipSync(Buffer.alloc(2 ** 22)));
    const head = legacy(
      'BINARY',
      `DATASET STRUCTURED_POINTS\nDIMENSIONS 2048 2048 17\nPOINT_DATA ${17 * 2 ** 22}\nGLOBAL_IDS T char\n`,
    );
    const file = bytes(gzipSync(head), ...padding);
    expect((await open(file, { arrays: [] })).dimensions).toEqual([2048, 2048, 17]);
    await expectRefusal(
      open(file, { arrays: [], maxBytes: 17 * 2 ** 22 }),
      'maxBytes',
      'too-large',
    );
  });

  test('stops unpacking gzip at the limit, or as soon as it is plainly no known format', async () => {
    const zeros = Buffer.alloc(2 ** 23);
    await expectRefusal(
      open(gzipSync(legacy('ASCII', zeros)), { maxBytes: 2 ** 22 }),
      'limit of 4194304 bytes',
      'too-large',
    );
    await expectRefusal(open(gzipSync(zeros), { maxBytes: 2 ** 22 }), 'expected a VTK');
  });

  test.each([
    [42, {}, 'A file is a URL, a path'],
    [[{ path: 'a' }], {}, 'must be a File, or { path, data }'],
    [tetra, { array: ['T'] }, 'read has no option "array"'],
    [tetra, { arrays: 'T' }, 'The arrays of read must be a list of names'],
    [tetra, { piece: 2, pieces: 2 }, 'piece must be below pieces'],
    [tetra, { time: 1, step: 1 }, 'not both'],
  ])('refuses bad arguments (%#)', (source, options, message) =>
    expectRefusal(read(source, options), message, 'bad-option'),
  );
});

describe('progress', () => {
  test('rises in steps to 1', async () => {
    const fractions = [];
    await read(large, { onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions.length).toBeGreaterThan(3);
    expect(fractions).toEqual(fractions.toSorted());
    expect(fractions.at(-1)).toBe(1);
  });

  test('stops at a cancellation', async () => {
    const controller = new AbortController();
    let calls = 0;
    const onProgress = () => controller.abort(++calls);
    await expectRefusal(
      read(large, { signal: controller.signal, onProgress }),
      'cancelled',
      'cancelled',
    );
    await expectRefusal(
      read(large, { signal: controller.signal, onProgress }),
      'cancelled',
      'cancelled',
    );
    expect(calls).toBe(1);
  });
});

describe('a set of files', () => {
  test('starts at the file that no other refers to', async () => {
    const series = vtkFile('Collection', '<DataSet timestep="0" file="steps/a.pvtu"/>');
    const files = fileSet({
      'run/steps/0.vtu': tetra,
      'run/steps/a.pvtu': indexOf('0.vtu'),
      'run/a.pvd': series,
      'run/log.txt': '',
      'run/._a.pvd': 'x',
    });
    expect((await read(files)).name).toBe('a.pvd');
    expect(await listReferences(files)).toEqual(['run/steps/a.pvtu', 'run/steps/0.vtu']);
  });

  test('finds pieces that lost their folder, their letter case or were gzipped, but not one for two', async () => {
    const files = (...paths) => [
      new File([gzipSync(tetra)], 'P.vtu.gz'),
      new File([indexOf(...paths)], 'a.pvtu'),
    ];
    expect((await read(files('sub/p.vtu'))).cellCount).toBe(1);
    await expectRefusal(read(files('0/p.vtu', '1/p.vtu')), 'cannot read 1/p.vtu', 'unreadable');
  });

  test('asks which of several separate files to read', async () => {
    const files = fileSet({ 'a.vtu': tetra, 'b.vtu': tetra });
    expect(await findEntries(files)).toEqual(['a.vtu', 'b.vtu']);
    await expectRefusal(read(files), '2 separate files, "a.vtu", "b.vtu"', 'bad-option');
    expect((await read(files, { entry: 'b.vtu' })).name).toBe('b.vtu');
  });

  test('is asked for where bytes refer to other files', () =>
    expectRefusal(open(indexOf('0.vtu')), 'the whole set of files', 'unreadable'));
});

describe('paths', () => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'cellwright-sources-')));
  const root = join(folder, 'case');
  mkdirSync(root);
  afterAll(() => rmSync(folder, { recursive: true }));
  const save = (name, content) => {
    writeFileSync(join(root, name), content);
    return join(root, name);
  };
  const outside = save('../case-2.vtu', tetra);

  test('may hold any letters, and lead to gzipped files', async () => {
    const paths = [
      save('50% é#?.vtu', tetra),
      save('b.vtu.gz', gzipSync(tetra)),
      join(root, 'gone.vtu'),
    ];
    expect((await read(paths[0])).name).toBe('50% é#?.vtu');
    expect((await read(save('a.pvtu', indexOf('50% é#?.vtu', 'b.vtu')), { root })).cellCount).toBe(
      2,
    );
    const listed = await listReferences(
      save('a.pvtu', indexOf('50% é#?.vtu', 'b.vtu', 'gone.vtu')),
      { root },
    );
    expect(listed).toEqual(paths.map((path) => pathToFileURL(path).href));
  });

  test('that lead nowhere are named', async () => {
    await expectRefusal(
      read(join(root, 'none.vtu')),
      'Cannot read none.vtu: there is no such file',
      'unreadable',
    );
    await expectRefusal(read(root), 'it is a folder', 'unreadable');
    await expectRefusal(
      read(save('a.pvtu', indexOf('x/none.vtu'))),
      'a.pvtu, line 3: cannot read x/none.vtu',
      'unreadable',
    );
  });

  test('may leave the folder, unless it is the root', async () => {
    symlinkSync(outside, join(root, 'link.vtu'));
    for (const reference of [
      '../case-2.vtu',
      '..\\case-2.vtu',
      outside,
      pathToFileURL(outside).href,
      'link.vtu',
    ]) {
      const index = save('a.pvtu', indexOf(reference));
      expect((await read(index)).cellCount).toBe(1);
      await expectRefusal(read(index, { root }), 'outside the folder', 'unreadable');
      await expectRefusal(listReferences(index, { root }), 'outside the folder', 'unreadable');
    }
  });

  describe('and URLs', async () => {
    async function serve(routes) {
      const requests = [];
      const server = createServer((request, response) => {
        requests.push(request.url);
        const route = routes[request.url];
        if (route instanceof URL) response.writeHead(302, { location: route.href }).end();
        else
          response
            .writeHead(route ? 200 : 404, { 'content-length': Buffer.byteLength(route ?? '') })
            .end(route);
      });
      afterAll(() => server.close().closeAllConnections());
      await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
      return { origin: `http://127.0.0.1:${server.address().port}`, requests };
    }
    const other = await serve({ '/0.vtu': tetra });
    const text = legacy(
      'ASCII',
      'DATASET STRUCTURED_POINTS\nDIMENSIONS 1 1 1\n',
      ' '.repeat(2 ** 21),
      'POINT_DATA 1\nGLOBAL_IDS T int\n1',
    );
    const routes = {
      '/run/a.pvtu?key=1': indexOf('p/0 #.vtu'),
      '/run/p/0%20%23.vtu': tetra,
      '/far.pvtu': indexOf(`${other.origin}/0.vtu`),
      '/bounce.pvtu': indexOf('bounce.vtu'),
      '/bounce.vtu': new URL(`${other.origin}/0.vtu`),
      '/local.pvtu': indexOf(pathToFileURL(outside).href),
      '/many.pvtu': indexOf(...Array.from({ length: 9 }, (_, i) => `${i}.vtu`)),
      ...Object.fromEntries(
        Array.from({ length: 9 }, (_, i) => [`/${i}.vtu`, tetraVtu(' '.repeat(2e4 * (9 - i)), i)]),
      ),
      '/large.vti': large,
      '/large.vtk': text,
    };
    const own = await serve(routes);

    test('references resolve beside the file, after its redirects', async () => {
      routes['/latest'] = new URL(`${own.origin}/run/a.pvtu?key=1`);
      expect(await read(routes['/latest'])).toMatchObject({ name: 'a.pvtu', cellCount: 1 });
      expect((await read(`${own.origin}/latest`)).cellCount).toBe(1);
      await expectRefusal(
        read(`${own.origin}/none.vtu`),
        'Cannot read none.vtu: the server answered 404',
        'unreadable',
      );
    });

    test('pieces keep their order, whichever arrives first', async () => {
      const { points } = await read(`${own.origin}/many.pvtu`);
      expect([...points.filter((_, i) => i % 12 === 0)]).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
    });

    test('another origin is not even asked, unless it is allowed', async () => {
      const indexes = [
        `${own.origin}/far.pvtu`,
        `${own.origin}/bounce.pvtu`,
        save('far.pvtu', routes['/far.pvtu']),
      ];
      for (const index of indexes) await expectRefusal(read(index), 'another origin', 'unreadable');
      expect(other.requests).toEqual([]);
      for (const index of indexes)
        expect((await read(index, { allowOrigins: [other.origin] })).cellCount).toBe(1);
    });

    test('a served file never reaches the disk', () =>
      expectRefusal(
        read(`${own.origin}/local.pvtu`, { allowOrigins: ['file:///'] }),
        'another origin',
        'unreadable',
      ));

    test('information takes only the start of a file where that has all the headers', async () => {
      const information = await readInformation(`${own.origin}/large.vti`, { maxBytes: 2 ** 21 });
      expect(information).toMatchObject({
        pointCount: COUNT,
        bounds: [0, COUNT - 1, 0, 0, 0, 0],
        estimatedBytes: 8 * COUNT,
      });
      expect((await readInformation(`${own.origin}/large.vtk`)).arrays).toMatchObject([
        { name: 'T' },
      ]);
    });
  });
});
