import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { diagnose } from '../core/ask/findings/diagnose';
import { runAtOnce } from '../core/ask/slices';
import { findPlugins } from '../core/build/plugin-host/find-plugins';
import { loadDriverTrace } from '../testing/driver-trace';
import { arrows, drawn, line, loadText } from '../testing/load-text';
import { samples } from '../testing/samples';

const PAGE = readFileSync('docs/plugins.md', 'utf8');
const blocks = (language: string) =>
  [...PAGE.matchAll(RegExp(`\`{3}${language}\n(.*?)\`{3}`, 'gs'))].map(([, code]) => code);
const [TRACE] = blocks('text');
const [SPANS, CURVE, PATTERN, TEXTS, FINDING, ...UNTESTED] = blocks('ts');

test('the tutorial', async () => {
  expect(UNTESTED).toEqual([]);
  expect(drawn(await loadText(TRACE), 'dma_begin')).toEqual(['0', '150']);
  const trace = await loadText(TRACE, { 'dma.ts': SPANS, 'dma-time.ts': CURVE });
  expect(drawn(trace, 'dma3')).toEqual(['0-300 i2s0']);
  expect(drawn(trace, 'dma5')).toEqual(['150-1650 uart1']);
  expect(arrows(trace)).toEqual(['player > dma3 @0', 'logger > dma5 @150']);
  expect(samples(trace, 'dma time')).toEqual(['300 300', '1650 1500']);
  expect(trace.info().warnings.map(({ message }) => message)).toEqual(['DMA channel 5 took over 1 ms.']);
  expect(samples(await loadText(TRACE, { 'dma-time.ts': CURVE }), 'dma time')).toHaveLength(2);
});

test.each([true, false])("the tutorial's plugin reads a bprint in trace.dat (little-endian: %s)", async (little) => {
  const trace = await loadDriverTrace(SPANS, little);
  expect(drawn(trace, 'dma3')).toEqual(['0-250 uart0']);
  expect(arrows(trace)).toEqual(['worker one > dma3 @0']);
});

test('the pattern', async () => {
  const text =
    line(0, 0, 'a-1', 'fan_set: fan cpu  at  40% (auto)') + line(1, 0, 'a-1', 'fan_set: fan cpu  at 100% (user)');
  expect(samples(await loadText(text, { 'fan.ts': PATTERN }), 'fan cpu')).toEqual(['0 40']);
});

test('the texts', async () => {
  const trace = await loadDriverTrace(TEXTS);
  const texts = [0, 2].map((id) => (trace.seek(id), trace.text()));
  expect(texts).toEqual(['channel 03 serves uart0', 'busy=on done=dma_end']);
});

test('the finding', async () => {
  const { findings } = runAtOnce(diagnose(await loadText(TRACE, { 'dma.ts': FINDING })));
  expect(findings).toMatchObject([
    { sentence: 'A transfer took over 1 ms.', advice: 'Raise the bus clock.', lateNs: 1_500_000, count: 1 },
  ]);
});

test('the page names every method of the API, and every built-in', () => {
  const declared = [...readFileSync('core/base/plugin-api/plugin.d.ts', 'utf8').matchAll(/^ {2}(\w+)\??\(/gm)];
  const builtins = findPlugins({}).filter(({ name }) => !name.startsWith('import-'));
  const names = [...declared.map(([, name]) => name), ...builtins.map(({ name }) => name)];
  expect(names.length).toBeGreaterThan(50);
  expect(names.filter((name) => !RegExp(`\`${name}[\`(]`).test(PAGE))).toEqual([]);
});
