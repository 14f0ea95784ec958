// Pieces of Perfetto traces, in the field ids of its .proto files. Times are microseconds after second 100.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { compactSched, Fixed64, perfettoTrace } from './build-perfetto.mjs';
import { storedZstd } from './packer';

export const ns = (us: number) => 100e9 + us * 1000;
export const event = (us: number, pid: number, id: number, fields: object) => ({ 1: ns(us), 2: pid, [id]: fields });
export const bundle = (cpu: number, fields: object, packet = {}) => ({ 1: { 1: cpu, ...fields }, 10: 2, ...packet });
export const system = (release: string, machine = 'aarch64') => ({ 45: { 1: { 1: 'Linux', 3: release, 4: machine } } });
export const snapshot = (...clocks: object[]) => ({ 6: { 1: clocks } });
export const interned = (...texts: string[]) => texts.map((text, at) => ({ 1: at + 1, 2: text }));

type Row = [us: number, ...rest: (number | string)[]];
const inNs = (rows: Row[]) => rows.map(([us, ...rest]) => [ns(us), ...rest]);
export const compact = (switches: Row[], wakings: Row[] = []) => ({ 4: compactSched(inNs(switches), inNs(wakings)) });

export const generic = (us: number, pid: number, name: string, fields: Record<string, number | bigint | string>) =>
  event(us, pid, 327, {
    1: name,
    2: Object.entries(fields).map(([key, value]) => ({
      1: key,
      [typeof value === 'string' ? 3 : value < 0 ? 4 : 5]: value,
    })),
  });

export const trackEvent = (us: number, fields: object, packet = {}) => ({ 8: ns(us), 11: fields, 10: 3, ...packet });
export const frame = (us: number, kind: number, fields: object) => ({ 8: ns(us), 76: { [kind]: fields } });

export function savePerfetto(folder: string, packets: object[]) {
  const path = join(folder, 'trace');
  writeFileSync(path, perfettoTrace(packets));
  return path;
}

/** Small traces that between them have every kind of packet that is read. */
export function perfettoSeeds(): Buffer[] {
  const declared = { 1: 65536, 2: { 1: 'own', 2: [{ 1: 'level', 3: 1, 5: 3 }] } };
  const kernel = [
    system('5.10.1'),
    snapshot({ 1: 6, 2: ns(0) }, { 1: 1, 2: 17n * 10n ** 17n }),
    bundle(
      0,
      {
        2: [
          event(1, 0, 13, { 1: 1, 2: 0 }),
          event(12, 7, 3, { 2: 'B|7|work\n' }),
          event(13, 7, 58, { 1: 2, 2: 1 }),
          event(14, 7, 329, { 1: 63, 2: [3, 2n ** 63n] }),
          event(15, 7, 236, { 1: 7, 2: 'a', 3: 'b' }),
          generic(16, 7, 'hrtimer_expire_entry', { hrtimer: 2, now: -1, function: 1 }),
          event(17, 7, 331, { 1: 4, 2: 'rate', 3: 7, 4: 9 }),
          event(18, 7, 313, { 1: 1, 2: 4096, 3: 1, 4: 5 }),
        ],
        ...compact(
          [
            [10, 0, 7, 'a'],
            [30, 1, 0, 'swapper/0'],
          ],
          [[20, 8, 'c', 1, 120, 9]],
        ),
      },
      { 13: 1, 12: { 26: interned('tick') } },
    ),
    bundle(1, {
      2: [event(25, 0, 4, { 1: 'i', 2: 0, 4: 0, 5: 'c', 6: 8 }), event(26, 8, 65536, { 1: -2 })],
      11: declared,
    }),
    bundle(0, { 3: 1, 5: 2, 6: 5, 7: 9, 10: ns(30), ...compact([[50, 2, 8, 'c']]) }),
    { 2: { 1: [{ 1: 7, 2: 1, 3: ['/bin/a'] }], 2: [{ 1: 8, 3: 7, 2: 'c' }] } },
  ];
  const clock = snapshot({ 1: 6, 2: ns(0) }, { 1: 64, 2: 5, 3: 1, 4: 1000 });
  const programs = [
    { ...clock, 10: 3, 13: 1, 59: { 58: 64, 11: { 11: 1 } }, 12: { 2: interned('draw'), 3: interned('size') } },
    { 60: { 1: 1, 4: { 1: 7, 2: 8, 5: 'ui' } } },
    { 60: { 1: 2, 5: 1, 2: 'depth', 8: { 3: 3, 5: 1 } } },
    { 8: 1, 10: 3, 13: 2, 11: { 9: 1, 10: 1, 47: new Fixed64(9n), 4: { 1: 1, 11: { 10: 'x', 4: -1 } } } },
    { 8: 2, 10: 3, 11: { 9: 4, 11: 2, 44: new Fixed64(1.5) } },
    { 8: 3, 10: 3, 11: { 9: 2, 48: new Fixed64(9n) } },
    frame(1, 4, { 1: 1, 2: 5, 3: 6, 4: 7, 5: 'layer', 6: 2, 9: 64 }),
    frame(2, 2, { 1: 2, 2: 6, 3: 9 }),
    { 40: { 1: { 1: 0, 2: 'rail' }, 2: [1, 2].map((ms) => ({ 1: 0, 2: 100_000 + ms, 3: ms })) } },
    frame(3, 5, { 1: 1 }),
    { 8: ns(4), 7: { 1: { 1: 2, 2: 1024 }, 2: { 1: 1, 2: 3 }, 10: { 1: 'bus', 2: 5 }, 11: [300, 400] } },
    { 8: ns(5), 9: { 1: { 1: 7, 3: 2048 } }, 38: { 1: 5 }, 39: { 1: { 3: 7, 5: 1, 6: 'tag', 8: 'hello' } } },
    { 8: ns(6), 66: { 1: 0, 3: 7, 4: 1 }, 12: { 5: interned('f'), 6: { 1: 1, 2: 1 }, 7: { 1: 1, 2: [1, 1] } } },
  ];
  return [
    perfettoTrace(kernel),
    perfettoTrace(programs),
    perfettoTrace({ 50: deflateSync(perfettoTrace(kernel), { level: 0 }) }, programs),
    perfettoTrace({ 133: storedZstd(perfettoTrace(kernel)) }),
  ];
}
