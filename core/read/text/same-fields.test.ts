// Two recordings with every tracepoint on. The text is the kernel's for one and that of `trace-cmd report -N` for the
// other, and keeps the first ten events of each type on each CPU. Unused symbols and formats are blanked.
import { expect, test } from 'vitest';
import { loadFile } from '../../../testing/load-text';
import { readEvents } from '../../../testing/read-events';

/** Their numbers differ between kernels, and text has only the names. */
const KEPT_AS_NAMES = /\.gfp_flags$|^writeback_\w+\.(?:flags|state)$|^(?:kfree_skb|tcp_send_reset)\.reason$/;
/** trace-cmd 3.1 prints the address of the one's string, and `D|P|I` for the other whatever its bits are. */
const MISPRINTED = /^ma_\w+\.fn$|^timer_start\.flags$/;

async function eventsOf(file: string) {
  const { events, open } = await loadFile(`fixtures/pairs/${file}`);
  const found = new Map<string, { fields: Map<string, unknown> }[]>();
  for (let id = 0; id < events.length; id++) {
    const type = open.seek(events, id);
    const key = `${type.name} ${open.now.cpu}`;
    if (!found.has(key)) found.set(key, []);
    const list = found.get(key)!;
    if (list.length === 10) continue;
    list.push({ fields: new Map(type.keys().map((name) => [name, type.field(name)?.read()])) });
  }
  return found;
}

test.each([
  ['every-event.txt.xz', 'every-event.dat.xz', 197],
  ['all-events.report.txt.xz', 'all-events.dat.xz', 160],
])(
  'each field of %s has its value in %s',
  async (textFile, binaryFile, types) => {
    const [text, binary] = [await eventsOf(textFile), await eventsOf(binaryFile)];
    expect([...text.keys()].sort()).toEqual([...binary.keys()].sort());
    expect(new Set([...text.keys()].map((key) => key.split(' ')[0])).size).toBe(types);

    const compared = new Set<string>();
    const differences = new Set<string>();
    for (const [key, events] of text) {
      events.forEach(({ fields }, index) => {
        const other = binary.get(key)![index];
        for (const [name, value] of fields) {
          const what = `${key.split(' ')[0]}.${name}`;
          if (!other.fields.has(name) || (textFile.includes('report') && MISPRINTED.test(what))) continue;
          compared.add(what);
          const same = KEPT_AS_NAMES.test(what)
            ? typeof value === 'string' && typeof other.fields.get(name) === 'number'
            : JSON.stringify(value) === JSON.stringify(other.fields.get(name));
          if (!same) differences.add(`${what}: ${value} for ${other.fields.get(name)}`);
        }
      });
    }
    expect([...differences]).toEqual([]);
    expect(compared.size).toBeGreaterThan(2 * types);
  },
  30_000,
);

test.each(['tcp_v4_rcv+0x8c/0xe10', 'tcp_v4_rcv+0x8c', 'tcp_v4_rcv'])(
  'the value %s ends before a label',
  async (place) => {
    const { events } = await readEvents(
      `  <idle>-0  [001] 10.000000: kfree_skb: protocol=2048 location=${place} reason: NO_SOCKET\n`,
    );
    expect(events[0].fields).toEqual({ protocol: 2048, location: 'tcp_v4_rcv', reason: 'NO_SOCKET' });
  },
);
