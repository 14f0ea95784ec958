import { basename } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { drawn, loadFile, loadText } from '../../../testing/load-text';
import { eventLines, faultsOf, runPlugin } from '../../../testing/run-plugin';

const PING = eventLines('ping: n=1', 'ping: n=2');
const says = (value: string) => `{ do_end(proj) { proj.generic_add_warning(String(${value})) } }`;
const messages = (trace: Awaited<ReturnType<typeof loadText>>) => trace.info().warnings.map(({ message }) => message);

describe('files', () => {
  test('each kind of module', async () => {
    const trace = await loadText(PING, {
      'a.ts': `\uFEFFimport { type Plugin } from 'wakeline/plugin';\r\nenum Kind { A = 1 }\r\nexport default ${says('Kind.A')} satisfies Plugin;`,
      'b.js': `export default ${says('2')};`,
      'c.mjs': `const three = await Promise.resolve(3); export default ${says('three')};`,
      'd.js': `module.exports = ${says('4')};`,
      'e.TS': `export function do_end(proj: any) { proj.generic_add_warning('5'); }`,
      'f.ts': `export default new (class { n = 6; do_end(proj) { proj.generic_add_warning(String(this.n)); } })();`,
      'notes.txt': 'not code',
      'g.d.ts': 'not code',
      '.#a.ts': 'not code',
    });
    expect(messages(trace)).toEqual(['1', '2', '3', '4', '5', '6']);
  });

  test.each([
    ['UTF-16', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', (text: string) => Buffer.from(text, 'utf16le').swap16()],
    ['a Western code page, with Ctrl+Z', (text: string) => Buffer.from(`${text}\x1a`, 'latin1')],
  ])('saved as %s', async (_, save) => {
    const trace = await loadText(PING, { 'a.ts': save(`export default ${says("'5 µs'")};`) });
    expect(messages(trace)).toEqual(['5 µs']);
  });

  test('an event shows its fields in the log, and a copy keeps them', async () => {
    let log = '';
    const spy = vi.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((log += text)));
    const trace = await loadText(PING, {
      'a.js': `const kept = [];
        export default {
          do_event_ping(proj, event) { kept.push(event.toJSON()); console.log(event); console.dir(event); },
          do_end(proj) { proj.generic_add_warning(kept.map(({ event, n }) => event + n).join()); },
        };`,
    }).finally(() => spy.mockRestore());
    expect([messages(trace), log.match(/\bn: \d/g)]).toEqual([['ping1,ping2'], ['n: 1', 'n: 1', 'n: 2', 'n: 2']]);
  });

  test("imports of files beside it and of Node's modules", async () => {
    const trace = await loadText(PING, {
      'mine.ts': `import path from 'node:path'; import { readFileSync } from 'fs';
        import { word } from './words'; import table from './table.json'; import { other } from './words.js';
        const note = readFileSync(new URL('note.txt', import.meta.url), 'utf8');
        export default ${says(`[path.basename('/a/b'), word, other, table.c, note]`)};`,
      'words.ts': `export const word: string = 'w'; export const other = 'o';`,
      'table.json': '{ "c": 3 }',
      'note.txt': 'n',
    });
    expect(messages(trace)).toEqual(['b,w,o,3,n']);
    expect(trace.info().plugins.flatMap(({ name, builtin }) => (builtin ? [] : name))).toEqual(['mine']);
  });

  test('one statement exports several variables', async () => {
    const trace = await loadText(PING, {
      'mine.ts': `import * as all from './values'; export default ${says('[all.a.size, all.b, all.c, all.d, all.e]')};`,
      'values.ts':
        'export const a: Map<1, 2> = new Map(), b = Math.max(1, 2), { c = 3, d } = { d: `(${4}` }, e = b + c;',
    });
    expect(messages(trace)).toEqual(['0,2,3,(4,5']);
  });

  test('an ES module makes its own require and __dirname', async () => {
    const trace = await loadText(PING, {
      'mine.mjs': `import { createRequire } from 'node:module';
        const require = createRequire(import.meta.url);
        const __dirname = 'import.meta';
        export default ${says(`[require('node:path').basename('/a/b'), __dirname]`)};`,
    });
    expect(messages(trace)).toEqual(['b,import.meta']);
  });

  test('state is fresh for each trace, in imported files too', async () => {
    const first = await loadText(PING, {
      'mine.ts': `import { seen } from './state'; let own = 0;
        export default { do_event_ping() { own++; seen.push(1) }, ...${says('[own, seen.length]')} };`,
      'state.ts': 'export const seen = [];',
    });
    const second = await loadFile(first.open.request.path, first.open.request);
    expect([messages(first), messages(second)]).toEqual([['2,2'], ['2,2']]);
  });

  test('a built-in can be switched off', async () => {
    const trace = await loadText(eventLines('tracing_mark_write: hi'), {}, { disabledPlugins: ['builtin:markers'] });
    expect([drawn(trace, 'markers'), drawn(trace, 'tracing_mark_write')]).toEqual([[], ['0']]);
  });
});

describe('mistakes', () => {
  const TYPED = 'interface Shape {\n  n: number;\n}\n';

  test.each([
    ['a syntax error', `${TYPED}export default { do_event_ping( };`, 4, /SyntaxError/],
    ['an error that only the engine finds', `${TYPED}const a = /(/;\nexport default {};`, 4, /SyntaxError/],
    ['a throw at the top', `${TYPED}\nthrow new Error('no device');`, 5, /no device/],
    ['a missing file', `${TYPED}import { a } from './gone';\nexport default { do_end: a };`, 4, /gone/],
    [
      'a missing package',
      `${TYPED}import a from 'not-installed-here';\nexport default { do_end: a };`,
      4,
      /not-installed/,
    ],
    ['a throw in a hook', `${TYPED}export default {\n do_start(proj) { proj.nope(); } };`, 5, /nope/],
    [
      'a wrong argument',
      `${TYPED}export default {\n do_event_ping(proj, e) {\n proj.generic_process_start('row', e); } };`,
      6,
      /process must be/,
    ],
    ['endless recursion', `${TYPED}const f = () => f();\nexport default { do_event_ping: f };`, 4, /call stack/],
  ])('%s is told with its line, and costs nothing else', async (_, source, line, message) => {
    const trace = await loadText(PING, { 'bad.ts': source, 'good.ts': `export default ${says('"fine"')}` });
    const [fault, ...others] = faultsOf(trace);
    expect([basename(fault.file), fault.line, others]).toEqual(['bad.ts', line, []]);
    expect(fault.message).toMatch(message);
    expect(messages(trace)).toEqual([expect.stringContaining(`bad.ts:${line}: `), 'fine']);
    expect(drawn(trace, 'ping')).toEqual(['0', '1']);
  });

  test('an error in an imported file names that file, and the event', async () => {
    const trace = await loadText(PING, {
      'mine.ts': `import { check } from './check'; export default { do_event_ping(proj, e) { check(e.n) } };`,
      'check.ts': `export function check(n: number) {\n  if (n === 2) throw new RangeError('two');\n}`,
    });
    expect(faultsOf(trace)).toMatchObject([
      {
        file: expect.stringMatching(/check\.ts$/),
        line: 2,
        message: 'RangeError: two',
        event: expect.stringMatching(/line 2.*ping: n=2/),
      },
    ]);
  });

  test.each([
    ['do_events_ping() {}', /do_events_ping/],
    ['do_event_ping: 5', /must be a function/],
    ['async do_event_ping() {}', /async/],
    [`additional_ftrace_parsers: [['ping', 'n=%d']]`, /1 conversion but names 0/],
    [`additional_ftrace_parsers: ['ping', 'n=%d', 'n']`, /Each entry/],
    [`additional_colors: { a: 'reddish' }`, /#rrggbb/],
    [`additional_process_types: { a: 'best' }`, /power, irq/],
    ['do_event_ping() { throw null }', /null/],
    ['name: "nothing"', /exports no plugin/],
  ])('%s is explained', async (members, message) => {
    const { trace } = await runPlugin(members, 'ping: n=1');
    expect(faultsOf(trace)[0].message).toMatch(message);
  });

  test('a handler that keeps throwing is switched off, and one that seldom throws is not', async () => {
    const { logged, trace } = await runPlugin(
      `do_event_ping() { throw new Error('always') },
      do_all_events(proj, e) { if (e.n % 5 === 0) throw new Error('seldom'); log(e.n) }`,
      ...Array.from({ length: 1000 }, (_, n) => `ping: n=${n}`),
    );
    expect(faultsOf(trace)).toMatchObject([
      { message: 'Error: always', count: 100 },
      { message: 'Error: seldom', count: 200 },
      { message: expect.stringMatching(/do_event_ping has been switched off/) },
    ]);
    expect([logged.length, drawn(trace, 'ping').length]).toEqual([800, 1000]);
  });
});
