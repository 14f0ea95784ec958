import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PRESETS, TRACE_CMD_COMMAND, UNCOMMON_EVENTS } from '../core/base/protocol/record-presets';

const PAGE = readFileSync('docs/recording.md', 'utf8').replace(/ \\\n +/g, ' ');

test('the commands for other tools record the default preset', () => {
  expect(PAGE).toContain(TRACE_CMD_COMMAND);
  const perf = [.../^sudo perf record.*/m.exec(PAGE)![0].matchAll(/-e '?([^' ]+)/g)].map(([, event]) => event);
  const preset = PRESETS.scheduling.map((entry) => [entry].flat()[0]);
  expect(perf).toEqual(preset.filter((event) => !UNCOMMON_EVENTS.includes(event) && !event.startsWith('irq_vectors')));
});
