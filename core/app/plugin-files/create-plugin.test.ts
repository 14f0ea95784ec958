import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { drawn, loadText, scratchFolder, switchLine } from '../../../testing/load-text';
import { eventLines, faultsOf } from '../../../testing/run-plugin';
import { samples } from '../../../testing/samples';
import { createPlugin } from './create-plugin';
import { pluginQueries } from './plugin-queries';
import { eventTemplate } from './template';

/** Writes a plugin for one of the events, and loads them again with it. */
async function writtenFor(id: number, ...events: string[]) {
  const text = eventLines(...events);
  const folder = scratchFolder();
  const file = await createPlugin(folder, 'my-driver', pluginQueries(await loadText(text)).pluginSubject(id));
  const trace = await loadText(text, {}, { pluginFolders: [folder] });
  expect(faultsOf(trace)).toEqual([]);
  return { trace, source: readFileSync(file, 'utf8') };
}

test('the template works as it is', async () => {
  const folder = scratchFolder();
  expect(await createPlugin(join(folder, 'new'), 'my-driver.ts')).toBe(join(folder, 'new', 'my-driver.ts'));
  const text = eventLines('my_begin: chan=2 dev=uart', 'my_end: chan=2') + switchLine(5, 0, 'a-1', 'S', 'b-2');
  const trace = await loadText(text, {}, { pluginFolders: [join(folder, 'new')] });
  expect(trace.info().warnings).toEqual([]);
  expect(drawn(trace, 'channel 2')).toEqual(['0-1 uart']);
  expect(samples(trace, 'my-driver switches')).toEqual(['5 1']);
});

test('an editor checks and completes it with nothing installed', async () => {
  const folder = scratchFolder();
  const file = await createPlugin(folder, 'blank');
  const fields = [{ name: 'buf', value: 'took 5' }];
  await createPlugin(folder, 'tick', [{ name: 'a-b', fields: [{ name: 'event', value: 1 }] }]);
  await createPlugin(folder, 'span', [
    { name: 'a_begin', fields },
    { name: 'a_end', fields },
  ]);
  writeFileSync(
    join(folder, 'typo.ts'),
    readFileSync(file, 'utf8').replace('proj.generic_add_wake', 'proj.generic_add_wak'),
  );
  const { config } = ts.readConfigFile(join(folder, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  const program = ts.createProgram(fileNames, options);
  const found = fileNames.flatMap((name) => program.getSemanticDiagnostics(program.getSourceFile(name)));
  const told = [...errors, ...program.getOptionsDiagnostics(), ...found].map(({ file, messageText }) => [
    file?.fileName,
    messageText,
  ]);
  expect(told).toEqual([[join(folder, 'typo.ts'), expect.stringContaining("Did you mean 'generic_add_wake'?")]]);
});

test("a user's files are never written over, and Wakeline's copies are renewed", async () => {
  const folder = scratchFolder();
  await createPlugin(folder, 'mine');
  const own = ['mine.ts', 'tsconfig.json', 'types/importer.d.ts'].map((name) => join(folder, name));
  for (const file of own) writeFileSync(file, 'my own');
  const typings = join(folder, 'types/plugin.d.ts');
  const current = readFileSync(typings, 'utf8');
  writeFileSync(typings, current.replace('generic_add_wake', 'older'));
  await expect(createPlugin(folder, 'mine')).rejects.toThrow(/exists already/);
  expect([...own, typings].map((file) => readFileSync(file, 'utf8'))).toEqual([...own.map(() => 'my own'), current]);
});

test.each(['', '../up', 'a/b', '.hidden', 'mine.test', 'mine.d', 'mine.js'])(
  'the name "%s" is refused',
  async (name) => {
    const folder = scratchFolder();
    await expect(createPlugin(folder, name)).rejects.toThrow(/name/);
    expect(readdirSync(folder)).toEqual([]);
  },
);

test('for an event, it draws a tick and lists the fields', async () => {
  const { trace, source } = await writtenFor(0, 'fan_set: duty=40 mode=auto', 'fan_set: duty=9 mode=user');
  expect(drawn(trace, 'fan_set')).toEqual(['0 auto', '1 user']);
  expect(source).toContain('// event.duty, such as 40');
});

test.each([0, 1])('from either end of a pair, it draws a span', async (id) => {
  const { trace } = await writtenFor(id, 'dma_begin: chan=3 dev=uart', 'dma_end: chan=3');
  expect(drawn(trace, 'dma')).toEqual(['0-1 uart']);
});

test('for bare text, it guesses a pattern', async () => {
  const { trace, source } = await writtenFor(0, 'poll: i2c0 took 15 us at 0xbeef, 5% idle');
  expect(source).toContain(`['poll', 'i2c0 took %d us at 0x%x, %d%% idle', 'took', 'at', 'value']`);
  expect(trace.seek(0).field('at')?.read()).toBe(0xbeef);
});

test('text from a trace stays text in the code', () => {
  const text = fc.string({ unit: fc.constantFrom(...`'"\`\\\n\r\u2028$\{}/*%a1 ;(`), minLength: 1 });
  const property = fc.property(text, text, text, (name, field, value) => {
    const source = eventTemplate('mine', [{ name, fields: [{ name: field, value }] }]);
    const code = source
      .replace(/^import .*/m, '')
      .replace('export default', 'return')
      .replace(/ satisfies Plugin;\n$/, '');
    const calls: unknown[] = [];
    const proj = {
      generic_find_process: (_: number, title: string) => calls.push(title),
      generic_process_single_event: (_row: unknown, _event: unknown, options: unknown) => calls.push(options),
    };
    new Function(code)()[`do_event_${name}`](proj, { [field]: value });
    expect(calls).toEqual([name, { label: value }]);
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});
