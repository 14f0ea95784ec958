import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../testing/load-text';
import { InputError } from '../../read/input/input-error';
import { isWorkspace, readWorkspace, WORKSPACE_FORMAT, writeWorkspace } from './workspace-file';

const FIXTURE = 'fixtures/stored/workspace-1.wakeline';
const text = readFileSync(FIXTURE, 'utf8');
const stored = JSON.parse(text);

function saved(content: string | Buffer, name = 'w.wakeline') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

test('reads a version 1 workspace whole', () => {
  expect(readWorkspace(FIXTURE)).toEqual({
    trace: {
      ...stored.trace,
      path: resolve('assets/player.txt.gz'),
      overlays: [{ ...stored.trace.overlays[0], path: resolve('fixtures/stored/buffer.csv') }],
    },
    view: stored.view,
  });
});

test.each([
  ['CRLF and a byte order mark', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
])('reads one saved with %s, under any name', async (_, bytes) => {
  const path = saved(bytes, 'attachment.txt');
  expect(await isWorkspace(path)).toBe(true);
  expect(readWorkspace(path).view).toEqual(stored.view);
});

test('other JSON is no workspace', async () => {
  expect(await isWorkspace(saved('{"traceEvents": [{"format": "wakeline-workspace"}]}', 't.json'))).toBe(false);
});

test('stores paths relative to itself', async () => {
  const folder = scratchFolder();
  const trace = { path: join(folder, 'a/trace.dat'), overlays: [{ path: join(folder, '../vmstat.txt') }] };
  await writeWorkspace(join(folder, 'w.wakeline'), { trace, view: {} });
  expect(JSON.parse(readFileSync(join(folder, 'w.wakeline'), 'utf8')).trace).toEqual({
    path: 'a/trace.dat',
    overlays: [{ path: '../vmstat.txt' }],
  });
});

test('cannot name plugins', () => {
  const trace = { path: 't', pluginFolders: ['.'], disabledPlugins: ['builtin:scheduler'] };
  expect(Object.keys(readWorkspace(saved(JSON.stringify({ ...stored, trace }))).trace)).toEqual(['path']);
});

test.each([
  ['cut short', text.slice(0, 200), /damaged/],
  ['newer', JSON.stringify({ ...stored, version: 2 }), /newer Wakeline/],
  ['a trace', '# tracer: nop\n', /not a workspace/],
  ['nested without end', text.replace('"view": {', `"view": {"x": ${'['.repeat(1e5)}${']'.repeat(1e5)},`), /nested/],
])('refuses to read or replace a file that is %s', async (_, content, message) => {
  const path = saved(content);
  expect(() => readWorkspace(path)).toThrow(message);
  await expect(writeWorkspace(path, { trace: { path: '/t' }, view: {} })).rejects.toThrow(message);
  expect(readFileSync(path, 'utf8')).toBe(content);
});

test('any value in any place is either read or refused with a message', () => {
  const places = [...text.matchAll(/(?<=": )("[^"]*"|[\d.]+)/g)];
  fc.assert(
    fc.property(fc.constantFrom(...places), fc.json(), ({ index, 0: old }, value) => {
      const changed = Buffer.from(text.slice(0, index) + value + text.slice(index + old.length));
      try {
        expect(WORKSPACE_FORMAT.parse(changed, 'w').trace.path).toMatch(/./s);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
