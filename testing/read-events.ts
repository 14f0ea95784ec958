import type { FtraceParser } from 'wakeline/plugin';
import type { EventType, ReaderContext, TraceFormat, TraceReader } from '../core/read/events/reader';
import { memorySource, readBytes, type ByteSource } from '../core/read/input/byte-source';
import { textFormats } from '../core/read/text/formats';
import { messageType } from '../core/read/text/message-type';

/** All that a reader says about the event that it stands on. */
export function describeEvent(reader: TraceReader, types: EventType[]) {
  const type = types[reader.type];
  return {
    name: type.name,
    kind: type.kind,
    cpu: reader.cpu,
    pid: reader.pid,
    comm: reader.comm(),
    text: reader.text(),
    stack: reader.stack(),
    line: reader.line?.(),
    fields: Object.fromEntries(type.keys().map((key) => [key, type.field(key)?.read()])),
  };
}

/** Runs a reader by itself, without the loader and the plugins. */
export async function readEvents(
  input: string | Uint8Array | ByteSource,
  parsers: readonly FtraceParser[] = [],
  formats: TraceFormat[] = textFormats,
) {
  const source = typeof input === 'string' || input instanceof Uint8Array ? memorySource(Buffer.from(input)) : input;
  const types: EventType[] = [];
  const warnings: { kind: string; message: string; example?: string }[] = [];
  const lost: [cpu: number, count: number | undefined][] = [];
  const context: ReaderContext = {
    parsers,
    defineType: (type) => types.push(type) - 1,
    defineMessageType: (name, text) => types.push(messageType(name, text, parsers)) - 1,
    lost: (cpu, count) => void lost.push([cpu, count]),
    warn: (kind, message, example) => void warnings.push({ kind, message, example }),
    printFunction: () => undefined,
  };
  while (source.size < 1 << 16 && (await source.grow()));
  const format = formats.find((candidate) => candidate.recognizes(readBytes(source, 0, 1 << 16)));
  if (!format) throw new Error('No format recognizes the input.');
  const reader = await format.open(source, context);
  const events = [];
  do {
    while (reader.next()) {
      const { place, type, time, origin } = reader;
      events.push({ ...describeEvent(reader, types), ns: origin + BigInt(time), place, type });
    }
  } while (await reader.more?.());
  return { events, warnings, lost, reader, types, properties: reader.properties };
}
