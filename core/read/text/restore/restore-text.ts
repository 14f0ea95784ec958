import type { ReaderContext } from '../../events/reader';
import { readBytes, type ByteSource } from '../../input/byte-source';
import { LineRestorer } from './line-restorer';
import { isPlainlyClean } from './plainly-clean';
import { restoredSource } from './restored-source';
import { findFirstEvent, Treatment } from './treatment';

const SAMPLE = 1 << 16;
const PIECE = 1 << 20;
const OVERLAP = 1 << 12;
/** A search takes a few seconds for this much. docs/formats.md has it among the limits. */
const SEARCHED = 256 << 20;
const UNINDENTED =
  'The call graph was wrapped or had its spaces squeezed, so calls may be missing or nested wrongly; copy the trace again as plain text.';
const RUN_TOGETHER =
  'Several events are on one line, as its line ends were lost in a mail or on a web page, and only the first of each line is read; copy the trace again as plain text.';

/** Where the first event's line begins, however deep in other text; or -1. */
export async function locateEvents(source: ByteSource): Promise<number> {
  for (let position = 0, length = SAMPLE; position < SEARCHED; position += length - OVERLAP, length = PIECE) {
    while (source.size < position + length && (await source.grow()));
    const bytes = readBytes(source, position, length);
    const found = findFirstEvent(bytes.toString('latin1'));
    if (found >= 0) return position + found;
    if (bytes.length < length) break;
  }
  return -1;
}

/** The start of a text as the readers will see it, if anything is to be undone. */
export function restoreHead(head: Buffer): Buffer | undefined {
  const treatment = new Treatment(head, []);
  if (treatment.causes.length === 0) return undefined;
  const restorer = new LineRestorer(treatment, () => {});
  return Buffer.concat([restorer.push(head), restorer.end()]);
}

/** Undoes what mailers, logs and terminals have done to a text. One that needs nothing costs a look at its start. */
export async function restoreText(
  source: ByteSource,
  { parsers, warn }: ReaderContext,
): Promise<{ text: ByteSource; causes: string[] }> {
  if (isPlainlyClean(readBytes(source, 0, SAMPLE))) return { text: source, causes: [] };
  const start = Math.max(0, await locateEvents(source));
  while (source.size < start + SAMPLE && (await source.grow()));
  const treatment = new Treatment(readBytes(source, start, SAMPLE), parsers);
  if (treatment.runTogether) warn('joined-lines', RUN_TOGETHER);
  if (treatment.unindented) warn('lost-indentation', UNINDENTED);
  const { causes } = treatment;
  return { text: causes.length > 0 ? restoredSource(source, new LineRestorer(treatment, warn)) : source, causes };
}
