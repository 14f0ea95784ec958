import { ByteCursor, Damage } from '../input/byte-cursor';
import { readPreamble } from '../event-format/tracing-data';
import type { ReaderContext, TraceReader } from '../events/reader';
import { type ByteSource, unpackAll } from '../input/byte-source';
import { InputError } from '../input/input-error';
import { LIMITS } from '../input/limits';
import type { TraceProperties } from '../../base/protocol/trace';
import { countsTicks } from './clock';
import { openLatencyText } from './latency-text';
import type { Complain, Layout } from './layout';
import type { Options } from './options';
import { TraceDatReader } from './trace-dat-reader';
import { readVersion6 } from './version6';
import { readVersion7 } from './version7';

export async function openTraceDat(source: ByteSource, context: ReaderContext): Promise<TraceReader> {
  await unpackAll(source);
  let firstDamage: string | undefined;
  const complain: Complain = (message, example) => {
    firstDamage ??= example;
    context.warn('damaged', message, example);
  };
  try {
    const layout = await readLayout(source, complain);
    if (layout.text) return await openLatencyText(source, layout, layout.text, context, complain);
    warnOfDropped(layout.options, context);
    const reader = new TraceDatReader(describe(layout, context), source, layout, context, complain);
    if (!reader.empty) return reader;
    if (firstDamage !== undefined) throw new Damage(firstDamage);
    throw new InputError('This trace.dat holds no events: record again with some enabled, such as "-e sched".');
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    throw new InputError(`This trace.dat is cut short or damaged (${error.message}): copy or record it again.`);
  }
}

async function readLayout(source: ByteSource, complain: Complain): Promise<Layout> {
  const cursor = new ByteCursor(source, true);
  const preamble = readPreamble(cursor);
  if (preamble.version === '6') return readVersion6(cursor, preamble, complain);
  if (preamble.version === '7') return readVersion7(source, cursor, preamble, complain);
  throw new InputError(
    `This trace.dat has version ${JSON.stringify(preamble.version.slice(0, 20))}, and Wakeline reads 6 and 7: ` +
      'rewrite it with "trace-cmd convert --file-version 7".',
  );
}

/** A full buffer that may not be overwritten refuses new events. No page shows where, but its statistics count them. */
function warnOfDropped({ stats }: Options, context: ReaderContext): void {
  for (const text of stats) {
    const [cpu, count] = [/^CPU: (\d+)$/m.exec(text), /^dropped events: ([1-9]\d*)$/m.exec(text)];
    const message =
      'The kernel dropped events while its buffer was full, at unknown times; record with a larger buffer.';
    if (cpu && count) context.warn('dropped-events', message, `${count[1]} events on CPU ${cpu[1]}`);
  }
}

function describe({ version, options, codec, instances, data }: Layout, context: ReaderContext): TraceProperties {
  const used = instances.filter((instance) => instance.cpus.length > 0);
  const clocks = [...new Set(used.flatMap((instance) => instance.clock ?? options.clock ?? []))];
  if (clocks.length > 1) {
    context.warn('clock', `The instances use different clocks (${clocks.join(', ')}), so their times may not line up.`);
  }
  const clock = clocks[0] ?? options.clock;
  const more: Record<string, string> = {
    'File version': codec ? `${version}, ${codec.name}` : version,
    Machine: `${data.longSize * 8}-bit, ${data.littleEndian ? 'little' : 'big'}-endian`,
  };
  if (options.offset !== 0n) more['Added to all times'] = `${options.offset} ns`;
  if (options.recorder) more['Recorded by'] = `trace-cmd ${options.recorder}`;
  if (used.some(({ name }) => name)) more.Instances = used.map(({ name }) => name || '(top)').join(', ');
  // `uname` is the system, the host's name, the release and the architecture.
  const [, host, release, architecture] = options.uname?.split(' ') ?? [];
  if (host) more.Host = host;
  return {
    format: 'trace.dat',
    unit: countsTicks(clock, options) ? 'ticks' : 'ns',
    cpus: options.cpus && options.cpus <= LIMITS.cpus ? options.cpus : undefined,
    kernel: release,
    architecture,
    clock,
    wallClockOffsetNs: wallClockOffset(options)?.toString(),
    caught: caughtWait(options),
    more,
  };
}

/** Wakeline's flight recorder notes it among the statistics. */
function caughtWait({ stats, offset }: Options): TraceProperties['caught'] {
  const note = /^caught wait: pid (\d{1,9}) from (\d{1,20}) to (\d{1,20}) limit (\d{1,15}) ns$/m;
  const [, pid, from, to, limit] = stats.map((text) => note.exec(text)).find(Boolean) ?? [];
  if (pid === undefined) return undefined;
  const [fromNs, toNs] = [from, to].map((time) => String(BigInt(time) + offset));
  return { pid: Number(pid), fromNs, toNs, limitNs: Number(limit) };
}

function wallClockOffset({ dated, offset, stats }: Options): bigint | undefined {
  // As in trace-cmd's own report, the times of a recording with --date are those of the wall clock already.
  if (dated) return 0n;
  // Wakeline's recorder notes it among the statistics.
  const noted = stats.map((text) => /^wall clock offset: (-?\d{1,20}) us$/m.exec(text)?.[1]).find(Boolean);
  return noted === undefined ? undefined : BigInt(noted) * 1000n - offset;
}
