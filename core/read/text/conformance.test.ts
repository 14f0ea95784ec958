// What every reader promises, whatever its format.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { loadFile, scratchFolder } from '../../../testing/load-text';
import { describeEvent, readEvents } from '../../../testing/read-events';
import { memorySource, readBytes, unpackAll, type ByteSource } from '../input/byte-source';
import { openInput } from '../input/open-input';
import { perfDataFormat } from '../perf-data/perf-data-format';
import { perfettoFormat } from '../perfetto/perfetto-format';
import { traceDatFormat } from '../trace-dat/trace-dat-format';
import { textFormats } from './formats';

const read = (source: ByteSource) =>
  readEvents(source, [], [traceDatFormat, perfDataFormat, perfettoFormat, ...textFormats]);

async function contentOf(path: string) {
  const source = await openInput(path);
  onTestFinished(() => source.close());
  await unpackAll(source);
  return readBytes(source, 0, source.size);
}

/** A source that is still being unpacked, and grows by a step that fits no line or page. */
function growingSource(bytes: Buffer): ByteSource {
  let size = 0;
  return {
    ...memorySource(bytes),
    get size() {
      return size;
    },
    get unpacked() {
      return size / bytes.length;
    },
    read: (target, position) => memorySource(bytes.subarray(0, size)).read(target, position),
    grow: async () => size < (size = Math.min(bytes.length, size + 30_011)),
  };
}

// The counts of sched_switch are those of grep, trace-cmd, perf and Perfetto.
describe.each([
  ['small/windows-utf16-crlf.txt', 'ftrace', 4],
  ['pairs/function.txt.zst', 'ftrace', 494],
  ['pairs/names.report.txt.zst', 'ftrace', 693],
  ['pairs/function-graph.txt.zst', 'function_graph', 497],
  ['pairs/function-graph.default.txt.zst', 'function_graph', 497],
  ['pairs/perf-callchains.script.txt.zst', 'perf script', 499],
  ['pairs/function.dat.zst', 'trace.dat', 494],
  ['pairs/perf-sched.data.zst', 'perf.data', 625],
  ['perfetto/compressed.pftrace', 'Perfetto', 1797],
  ['perfetto/track-events.zip', 'Perfetto', 926],
])('%s', (file, format, switches) => {
  const path = `fixtures/${file}`;

  test('is told by its content, under a meaningless name', async () => {
    const copy = join(scratchFolder(), 'attachment.csv');
    copyFileSync(path, copy);
    const info = (await loadFile(copy)).info();
    expect(info.format).toBe(format);
    expect(info.eventTypes.find(({ name }) => name === 'sched_switch')?.count).toBe(switches);
    expect(info.warnings.map(({ kind }) => kind)).toEqual(file.includes('default') ? ['no-absolute-times'] : []);
  });

  test('gives events in order, the same while it is unpacked, and the same again by seek', async () => {
    const bytes = await contentOf(path);
    const { events, reader, types } = await read(memorySource(bytes));
    const counted = events.filter(({ kind }) => kind !== 'record');
    expect(counted.findIndex(({ ns }, index) => index > 0 && ns < counted[index - 1].ns)).toBe(-1);
    expect(reader.progress()).toBeGreaterThan(0.99);

    const asText = (event: object) => JSON.stringify({ ...event, ns: undefined, place: undefined, type: undefined });
    const streamed = (await read(growingSource(bytes))).events;
    expect(streamed).toHaveLength(events.length);
    expect(streamed.find((event, at) => event.ns !== events[at].ns || asText(event) !== asText(events[at]))).toBe(
      undefined,
    );

    for (const event of counted.filter((_, index) => index % 29 === 0).reverse()) {
      reader.seek(event.place, event.type, event.cpu, event.pid);
      expect(asText(describeEvent(reader, types))).toBe(asText(event));
    }
  });
});
