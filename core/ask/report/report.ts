import type { FieldCatalog } from '../filter/field-catalog';
import type { EventMatcher } from '../filter/event-matcher';
import { InputError } from '../../read/input/input-error';
import { EventWalk } from '../../build/load/event-walk';
import type { OpenTrace } from '../../build/load/open-trace';
import { EventWriter, lossLine } from './event-writer';

export interface ReportOptions {
  /** The default lets every event pass. The catalog learns what the trace has, for naming what it lacks. */
  filter?: { matcher: EventMatcher; catalog: FieldCatalog };
  raw?: boolean;
  json?: boolean;
}

/** A pipe's capacity. */
const CHUNK_LENGTH = 1 << 16;

function explainEmpty({ request: { path }, reader, warnings }: OpenTrace, emptyPart: string | undefined): void {
  if (emptyPart !== undefined) {
    warnings.add('empty', emptyPart);
  } else if (reader.extent !== undefined) {
    warnings.add('empty', `${path} holds series or spans, and no events; wakeline export writes them as CSV.`);
  } else {
    const cause = warnings.list()[0]?.message ?? 'enable some events and turn tracing on, then record again.';
    throw new InputError(`${path} has no events that can be read: ${cause}`);
  }
}

/** The events as text or JSON lines, in chunks. Nothing more is read until the next chunk is asked for. */
export async function* report(trace: OpenTrace, { filter, raw, json }: ReportOptions): AsyncGenerator<string> {
  let empty = true;
  const walk = await EventWalk.start(trace, (type, afterLoss) => {
    empty = false;
    filter?.catalog.notice(type);
    return afterLoss || filter === undefined || filter.matcher.matches(type);
  });
  let writer: EventWriter | undefined;

  const nextChunk = (): string => {
    let chunk = '';
    while (chunk.length < CHUNK_LENGTH && walk.next()) {
      const loss = walk.loss();
      if (loss !== undefined && !json) chunk += lossLine(loss);
      if (loss !== undefined && filter?.matcher.matches(trace.now.type) === false) continue;
      writer ??= new EventWriter(trace, raw ? 'raw' : 'shown');
      chunk += json ? writer.jsonLine() : writer.line();
    }
    return chunk;
  };
  for (let more = true; more;) {
    const chunk = nextChunk();
    if (chunk !== '') yield chunk;
    more = chunk.length >= CHUNK_LENGTH || (await walk.more());
  }
  if (trace.source.damage !== undefined) trace.warnings.add('truncated', trace.source.damage);
  if (empty) explainEmpty(trace, walk.explainEmptyPart());
  const trailing = walk.trailingLosses();
  if (trailing.length > 0 && !json) yield trailing.map(lossLine).join('');
}
