import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parametersOf } from '../core/build/import/parameters';
import { describeRows } from '../core/build/contents/describe-rows';
import { BUILT_IN } from '../testing/import-text';
import { drawn, loadText } from '../testing/load-text';

const PAGE = readFileSync('docs/importers.md', 'utf8');

it("runs the manual's importer", async () => {
  const plugins = { 'io-log.ts': /```ts\n(.*?)```/s.exec(PAGE)[1] };
  const log = '12:00:01.250 disk0 write took 4.2 ms\nnoise\n12:00:01.300 disk0 read took 12 ms\n';
  const trace = await loadText(log, plugins);
  expect(trace.info()).toMatchObject({ format: 'io-log', events: 1, warnings: [] });
  expect(drawn(trace, 'disk0')).toEqual(['-54200--50000 write', '-12000-0 read', '0 slow_request']);
  expect(describeRows(trace.model)[1]).toMatchObject({
    parent: 0,
    series: { samples: 2, min: 4.2, max: 12, unit: 'ms' },
  });
  expect((await loadText(log, plugins, { choice: { parameters: { slow_ms: '4' } } })).info().events).toBe(2);
});

it.each(BUILT_IN)('lists $name with its parameters', (importer) => {
  const rows = PAGE.split('\n');
  for (const { name, common } of parametersOf(importer)) {
    expect(rows.find((row) => row.startsWith(`| \`${common ? name : importer.name}\``))).toContain(`\`${name}\``);
  }
});
