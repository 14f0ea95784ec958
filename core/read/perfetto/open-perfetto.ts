import { formatCount } from '../../base/display/numbers';
import type { TraceProperties } from '../../base/protocol/trace';
import type { ReaderContext, TraceReader } from '../events/reader';
import { Damage } from '../input/byte-cursor';
import { type ByteSource, unpackAll } from '../input/byte-source';
import { InputError } from '../input/input-error';
import { PacketScan } from './packet-scan';
import { PacketStore } from './packet-store';
import { PerfettoReader } from './perfetto-reader';
import { placeOnOneClock } from './trace-clock';
import { TraceIndex } from './trace-index';

const MOST_NAMED = 12;

export async function openPerfetto(source: ByteSource, host: ReaderContext): Promise<TraceReader> {
  await unpackAll(source);
  const store = new PacketStore(source);
  try {
    return await openStore(store, host);
  } catch (error) {
    store.close();
    throw error;
  }
}

async function openStore(store: PacketStore, host: ReaderContext): Promise<TraceReader> {
  let damage: string | undefined;
  const index = new TraceIndex(store, (why) => {
    host.warn('damaged', 'Parts of the file are damaged, and are left out.', (damage = why));
  });
  let cut = false;
  try {
    await new PacketScan(store, index).run();
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    cut = true;
    const message = 'The file is cut short or damaged, and the events after that point are missing.';
    host.warn('damaged', message, (damage = error.message));
  }

  const { anchor, started, ...clock } = placeOnOneClock(index);
  const { machine, more } = index.facts;
  const properties: TraceProperties = { format: 'Perfetto', unit: 'ns', ...machine, ...clock, more };
  const reader = new PerfettoReader(properties, index, { anchor, started, cut }, host);
  if (reader.empty) throw whyEmpty(index, damage);
  if (index.leftOut.size > 0) host.warn('not-read', `Some of the trace's data is not shown: ${listLeftOut(index)}.`);
  for (const [cpu, count] of index.facts.droppedEvents()) {
    const message =
      'The kernel dropped events while its buffer was full, at unknown times; record with a larger buffer.';
    host.warn('dropped-events', message, `${count} events on CPU ${cpu}`);
  }
  if (index.facts.discarded) {
    const message = "One of Perfetto's buffers filled up, so its data ends early; record with a larger size_kb.";
    host.warn('dropped-events', message);
  }
  return reader;
}

function listLeftOut({ leftOut }: TraceIndex): string {
  const named = [...leftOut].sort(([, a], [, b]) => b - a).map(([what, count]) => `${what} (${formatCount(count)})`);
  const rest = named.length > MOST_NAMED ? ` and ${named.length - MOST_NAMED} more kinds` : '';
  return named.slice(0, MOST_NAMED).join(', ') + rest;
}

function whyEmpty(index: TraceIndex, damage: string | undefined): InputError {
  if (damage !== undefined)
    return new InputError(`This Perfetto trace is cut short or damaged (${damage}): copy or record it again.`);
  const only = index.leftOut.size > 0 ? `, only ${listLeftOut(index)}` : '';
  return new InputError(
    `This Perfetto trace holds no events that Wakeline shows${only}: record again with linux.ftrace or track_event.`,
  );
}
