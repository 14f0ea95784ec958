import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  createWriteStream,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deflateSync, gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { readBytes, unpackAll } from './byte-source';
import { InputError } from './input-error';
import { openInput } from './open-input';

const folder = mkdtempSync(join(tmpdir(), 'wakeline-input-'));
afterAll(() => rmSync(folder, { recursive: true }));

const packed = (name: string) => readFileSync(`fixtures/packed/${name}`);
/** Each of fixtures/packed/trace.* holds these lines. */
const trace = gunzipSync(readFileSync('assets/player.txt.gz')).toString().split('\n', 412).join('\n') + '\n';
const tar = gunzipSync(packed('trace.tar.gz'));

function save(bytes: Uint8Array | string) {
  const path = join(folder, 'no-hint');
  writeFileSync(path, bytes);
  return path;
}

async function readAll(path: string) {
  const source = await openInput(path);
  try {
    await unpackAll(source);
    return { text: readBytes(source, 0, source.size).toString(), damage: source.damage };
  } finally {
    source.close();
  }
}

const unpacked = (bytes: Uint8Array | string) => readAll(save(bytes));
const throughTerminal = (bytes: Buffer, newline: string) =>
  Buffer.from(bytes.toString('latin1').replaceAll('\n', newline), 'latin1');
const atrace = Buffer.concat([Buffer.from('capturing trace... done\nTRACE:\n'), deflateSync(trace)]);
const escaped = trace.replaceAll('\n', '\\n\\\n');
const utf16 = Buffer.from(`\ufeff${trace}`, 'utf16le');

const COMPRESSED = {
  gzip: gzipSync(trace),
  xz: packed('trace.xz'),
  lzma: packed('trace.lzma'),
  zstd: packed('trace.zst'),
  zip: packed('trace.zip'),
  bzip2: packed('trace.bz2'),
  lz4: packed('trace.lz4'),
  'lz4 of linked blocks with checksums': packed('linked.lz4'),
  'legacy lz4': packed('legacy.lz4'),
  'xz with SHA-256': packed('sha256.xz'),
  'xz with a BCJ filter': packed('x86.xz'),
  'zstd with a window of 2 GiB': packed('long31.zst'),
  'bzip2 in zip, beside notes': packed('bzip2.zip'),
  'LZMA in zip, beside notes': packed('lzma.zip'),
  'tar.gz': packed('trace.tar.gz'),
  atrace,
};

describe('gives the text that is in', () => {
  test.each(
    Object.entries({
      ...COMPRESSED,
      'a plain file': trace,
      tar,
      'xz in gzip': gzipSync(packed('trace.xz')),
      'UTF-8 with a mark': `\ufeff${trace}`,
      'UTF-16LE': utf16,
      'UTF-16LE without a mark': utf16.subarray(2),
      'UTF-16BE in gzip': gzipSync(Buffer.from(utf16).swap16()),
      'lines that end in CR': trace.replaceAll('\n', '\r'),
      'atrace through adb shell': throughTerminal(atrace, '\r\n'),
      'atrace through adb shell on Windows': throughTerminal(atrace, '\r\r\n'),
      'escaped lines': escaped,
      'an old systrace page': `<!DOCTYPE HTML>\n<script>\n  var linuxPerfData = "\\\n${escaped}\\n";\n</script>\n`,
      'a new systrace page': [
        '<!DOCTYPE html>',
        `<script>${'x'.repeat(2 << 20)} find('<script class="trace-data">')</script>`,
        '  <script class="trace-data" type="application/text">\nPROCESS DUMP\nUSER PID\n  </script>',
        `  <script class="trace-data" type="application/text">\n${trace}  </script>`,
        '  <script class="trace-data" type="application/text">\n{"traceEvents": []}  </script>',
      ].join('\n'),
    }),
  )('%s', async (_, bytes) => {
    expect(await unpacked(bytes)).toEqual({ text: trace, damage: undefined });
  });

  test.each([
    'gzip',
    'xz',
    'zstd',
    'bzip2',
    'lz4',
    'legacy lz4',
    'xz with SHA-256',
    'zstd with a window of 2 GiB',
  ] as const)('two %s files that were joined', async (name) => {
    const twice = Buffer.concat([COMPRESSED[name], COMPRESSED[name]]);
    expect(await unpacked(twice)).toEqual({ text: trace + trace, damage: undefined });
  });

  test.runIf(process.platform !== 'win32')('a named pipe whose writer comes late', async () => {
    const path = join(folder, 'pipe');
    execFileSync('mkfifo', [path]);
    const reading = readAll(path);
    createWriteStream(path).end(COMPRESSED.gzip);
    expect((await reading).text).toBe(trace);
  });
});

describe('damage', () => {
  test.each([
    'gzip',
    'xz',
    'lzma',
    'zip',
    'tar.gz',
    'atrace',
    'xz with SHA-256',
    'lz4 of linked blocks with checksums',
  ] as const)('%s that is cut gives its start', async (name) => {
    const { text, damage } = await unpacked(COMPRESSED[name].subarray(0, COMPRESSED[name].length >> 1));
    expect(text.length).toBeGreaterThan(trace.length / 4);
    expect(trace.startsWith(text)).toBe(true);
    expect(damage).toMatch(/cut short/);
  });

  test.each([1, 40])('gzip of %i traces gives all that comes before damage', async (copies) => {
    const whole = trace.repeat(copies);
    const packed = gzipSync(whole);
    const followed = await unpacked(Buffer.concat([packed, Buffer.from('exit 0\n')]));
    expect([followed.text === whole, followed.damage]).toEqual([true, expect.stringMatching(/damaged/)]);
    packed[packed.length - 8] ^= 1;
    const changed = await unpacked(packed);
    expect([changed.text === whole, changed.damage]).toEqual([true, expect.stringMatching(/checksum/)]);
  });

  test.each(['zstd', 'zstd with a window of 2 GiB', 'bzip2', 'lz4'] as const)(
    '%s that is cut gives its whole blocks',
    async (name) => {
      const { text, damage } = await unpacked(Buffer.concat([COMPRESSED[name], COMPRESSED[name].subarray(0, 900)]));
      expect(text).toBe(trace);
      expect(damage).toMatch(/data is cut short/);
    },
  );

  test('a tar archive that is cut says how much it has', async () => {
    const start = tar.indexOf('# tracer');
    expect(await unpacked(tar.subarray(0, start + 5000))).toEqual({
      text: trace.slice(0, 5000),
      damage: `The tar archive is cut short: it has 5000 of the trace's ${trace.length} bytes.`,
    });
  });

  test.each((Object.keys(COMPRESSED) as (keyof typeof COMPRESSED)[]).filter((name) => !/^lzma|legacy|tar/.test(name)))(
    'a changed byte in %s never passes',
    async (name) => {
      const change = fc.tuple(fc.integer({ min: 60, max: 3000 }), fc.integer({ min: 1, max: 255 }));
      const property = fc.asyncProperty(change, async ([at, bits]) => {
        const bytes = Buffer.from(COMPRESSED[name]);
        bytes[at] ^= bits;
        const result = await unpacked(bytes).catch((error) => error);
        expect(result instanceof InputError || result.damage !== undefined || result.text === trace).toBe(true);
      });
      await fc.assert(property, { seed: 1, numRuns: 15 });
    },
  );
});

describe('refuses', () => {
  test.each([
    ['a missing file', () => join(folder, 'absent'), /absent does not exist/],
    ['a folder', () => folder, /is a folder/],
    ['an archive of two traces', () => 'fixtures/packed/two-traces.zip', /several traces \("a.txt", "b.txt"\)/],
    ['a page without a trace', () => save('<!doctype html>\n<p>Hello</p>\n'), /web page without kernel trace data/],
    ['xz with the filter for ARM64', () => 'fixtures/packed/arm64.xz', /ARM64.*xz -d/],
    // One segment of 4 GiB.
    [
      'zstd too large for its long window',
      () => save(Buffer.from('28b52ffde00000000001000000010000', 'hex')),
      /window.*1.5 GiB.*--long=31/,
    ],
    ['a header alone', () => save(COMPRESSED.gzip.subarray(0, 10)), /none of it can be unpacked/],
    [
      'endless layers',
      () =>
        save(
          Array(9)
            .fill(0)
            .reduce((inner) => gzipSync(inner), trace),
        ),
      /more than 8 times/,
    ],
  ])('%s', async (_, path, message) => {
    const error = await openInput(path()).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

test('notices a file that changes while it is open', async () => {
  const path = save(trace);
  const source = await openInput(path);
  source.checkUnchanged();
  appendFileSync(path, 'more');
  expect(() => source.checkUnchanged()).toThrow(/has changed/);
  source.close();
});

test('leaves no temporary file, even while the trace is open', async () => {
  const temporary = mkdtempSync(join(folder, 'temporary-'));
  vi.stubEnv('TMPDIR', temporary);
  const source = await openInput('fixtures/packed/trace.xz');
  expect(readdirSync(temporary)).toEqual([]);
  source.close();
  vi.stubEnv('TMPDIR', join(temporary, 'absent'));
  await expect(openInput('fixtures/packed/trace.xz')).rejects.toThrow(/set TMPDIR/);
  vi.unstubAllEnvs();
});
