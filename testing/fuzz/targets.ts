import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { FtraceParser } from 'wakeline/plugin';
import type { TraceFormat } from '../../core/read/events/reader';
import { compileFilters } from '../../core/ask/filter/compile-filters';
import { complete } from '../../core/ask/filter/complete';
import { parseFilter } from '../../core/ask/filter/parse-filter';
import { FilterError } from '../../core/ask/filter/syntax';
import { InputError } from '../../core/read/input/input-error';
import { loadTrace } from '../../core/build/load/load-trace';
import { perfDataFormat } from '../../core/read/perf-data/perf-data-format';
import { perfettoFormat } from '../../core/read/perfetto/perfetto-format';
import { textFormats } from '../../core/read/text/formats';
import { traceDatFormat } from '../../core/read/trace-dat/trace-dat-format';
import { WORKSPACE_FORMAT } from '../../core/app/workspace/workspace-file';
import { decodeEvent } from '../binary/decode-event';
import { perfettoSeeds } from '../binary/perfetto-samples';
import { importText } from '../import-text';
import { describeEvent, readEvents } from '../read-events';
import { mutate, type Random, seeded } from './mutate';
import { packedSeeds, treatedTextSeeds } from './reading-seeds';
import * as seeds from './seeds';
import { SYMBOL_TARGETS } from './symbol-targets';

interface Target {
  seeds(): Buffer[];
  binary: boolean;
  /** Its cases are this many times fewer, as each takes far longer. */
  rarity?: number;
  /** Gives whether the input was accepted. It may refuse by an `InputError` or a `FilterError`, and by nothing else. */
  run(input: Buffer, random: Random): boolean | Promise<boolean>;
}

const PARSERS: FtraceParser[] = [['alpha', 'chan=%d dev=%s big=%llu fn=%s', 'chan', 'dev', 'big', 'fn']];

/** Every event has a sound time and CPU, and reads the same after a seek. */
async function readsSoundly(input: Buffer, formats: TraceFormat[]) {
  if (!formats.some((format) => format.recognizes(input))) return false;
  const { events, reader, types } = await readEvents(input, PARSERS, formats);
  for (const { place, type, ns, ...seen } of events.reverse()) {
    assert(Number.isSafeInteger(place) && Number.isInteger(seen.pid) && Number.isInteger(seen.cpu) && seen.cpu >= -1);
    reader.seek(place, type, seen.cpu, seen.pid);
    assert.deepEqual(describeEvent(reader, types), seen, `the event at ${ns} differs after a seek`);
    for (const key of types[type].keys()) types[type].field(key)?.exact();
  }
  reader.close?.();
  return events.length > 0;
}

/** The whole way from a file through the built-in plugins to the model. */
async function loads(input: Buffer) {
  const folder = mkdtempSync(join(tmpdir(), 'wakeline-fuzz-'));
  try {
    writeFileSync(join(folder, 'trace'), input);
    const trace = await loadTrace({ path: join(folder, 'trace') });
    const { range, plugins } = trace.info();
    trace.close();
    assert(
      Number.isFinite(range.from) && range.from <= range.to && Number.isFinite(range.to),
      'the range is not sound',
    );
    assert.deepEqual(
      plugins.flatMap((plugin) => (plugin.builtin ? plugin.errors : [])),
      [],
    );
    return true;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function prints(input: Buffer, random: Random) {
  const bytes = Buffer.from(Array.from({ length: random(120) }, () => (random(2) ? 0 : random(random(2) ? 64 : 256))));
  const event = decodeEvent(input.toString(), bytes, random(2) ? 4 : 8, { twice: (value) => Number(value) * 2 });
  assert.equal(typeof event.text(), 'string');
  for (const key of event.keys()) for (const read of Object.values(event.field(key)!)) read();
  return event.fault === undefined;
}

const VALUES = new Map<string, number | string>([
  ['prev_pid', 299],
  ['next_pid', 0],
  ['next_prio', 100],
  ['prev_state', 'R+'],
  ['prev_comm', `${'a'.repeat(40)}!`],
  ['next_comm', 'swapper/0'],
]);

function filters(input: Buffer, random: Random) {
  const text = input.toString();
  const type = { name: 'sched_switch', system: 'sched', kind: 'event' as const, keys: () => [...VALUES.keys()] };
  complete(text, random(text.length + 1), [{ ...type, fields: type.keys() }]);
  const field = (name: string) => (VALUES.has(name) ? { read: () => VALUES.get(name), exact: () => 256n } : undefined);
  const test = compileFilters([parseFilter(text)], { ...type, field }, { cpu: 1, pid: 7, comm: () => 'kworker1' });
  assert.equal(typeof (typeof test === 'boolean' ? test : test()), 'boolean');
  return true;
}

/** An importer may refuse a file, but must not fail on it. */
async function imports(input: Buffer) {
  try {
    return Boolean(await importText(input));
  } catch (error) {
    if (/importer failed|can_handle/.test(error.message)) throw new Error(error.message, { cause: error });
    if (error.message === 'No importer fits.') return false;
    throw error;
  }
}

export const TARGETS: Record<string, Target> = {
  text: { seeds: seeds.textSeeds, binary: false, run: (input) => readsSoundly(input, textFormats) },
  'pasted-text': {
    seeds: treatedTextSeeds,
    binary: false,
    rarity: 2,
    run: (input) => readsSoundly(input, textFormats),
  },
  packed: { seeds: packedSeeds, binary: true, rarity: 10, run: loads },
  'trace.dat': { seeds: seeds.traceDatSeeds, binary: true, run: (input) => readsSoundly(input, [traceDatFormat]) },
  'perf.data': { seeds: seeds.perfDataSeeds, binary: true, run: (input) => readsSoundly(input, [perfDataFormat]) },
  perfetto: { seeds: perfettoSeeds, binary: true, run: (input) => readsSoundly(input, [perfettoFormat]) },
  'print-format': { seeds: seeds.formatSeeds, binary: false, run: prints },
  filter: { seeds: seeds.filterSeeds, binary: false, run: filters },
  workspace: { seeds: seeds.workspaceSeeds, binary: false, run: (input) => !!WORKSPACE_FORMAT.parse(input, 'w.json') },
  ...SYMBOL_TARGETS,
  import: { seeds: seeds.importSeeds, binary: false, rarity: 5, run: imports },
  'load-text': { seeds: seeds.textSeeds, binary: false, rarity: 20, run: loads },
  'load-perfetto': { seeds: perfettoSeeds, binary: true, rarity: 20, run: loads },
  'load-binary': {
    seeds: () => [...seeds.traceDatSeeds(), ...seeds.perfDataSeeds()],
    binary: true,
    rarity: 20,
    run: loads,
  },
};

/** A target's cases by number. One number always gives one case, so that a fault can be run again alone. */
export function casesOf(name: string) {
  const target = TARGETS[name];
  const originals = target.seeds();
  return (number: number) => {
    const random = seeded(Math.imul(number, 0x2c1b3c6d));
    const input = mutate(originals, target.binary, random);
    const run = async () => {
      try {
        return await target.run(input, random);
      } catch (error) {
        if (error instanceof InputError || error instanceof FilterError) return false;
        throw error;
      }
    };
    return { input, run };
  };
}
