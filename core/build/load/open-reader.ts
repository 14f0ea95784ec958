import type { ReaderContext, TraceFormat, TraceReader } from '../../read/events/reader';
import { type ByteSource, readBytes } from '../../read/input/byte-source';
import { describeUnknown } from '../../read/input/describe-input';
import { InputError } from '../../read/input/input-error';
import { perfDataFormat } from '../../read/perf-data/perf-data-format';
import { textFormats } from '../../read/text/formats';
import { traceDatFormat } from '../../read/trace-dat/trace-dat-format';
import type { OpenOptions, OpenTrace } from './open-trace';

const HEAD_BYTES = 1 << 16;

/** Those with a magic number come first. */
const FORMATS: TraceFormat[] = [traceDatFormat, perfDataFormat, ...textFormats];

/** Whether a file that begins so is a kernel trace. */
export function recognizesTrace(head: Buffer): boolean {
  return FORMATS.some((format) => format.recognizes(head));
}

export async function readHead(source: ByteSource): Promise<Buffer> {
  while (source.size < HEAD_BYTES && (await source.grow()));
  return readBytes(source, 0, HEAD_BYTES);
}

/** Chooses a reader by the file's content, or an importer. */
export async function openReader(trace: OpenTrace, context: ReaderContext, options: OpenOptions): Promise<TraceReader> {
  const { source, plugins } = trace;
  const { path, choice } = trace.request;
  const head = await readHead(source);
  const format = choice?.importer === undefined ? FORMATS.find((format) => format.recognizes(head)) : undefined;
  if (format !== undefined) {
    if (Object.keys(choice?.parameters ?? {}).length > 0) {
      throw new InputError(`${path} is a kernel trace, which has no parameters; leave out --set, or give --importer.`);
    }
    return format.open(source, context);
  }

  const { openImported } = await import('../import/open-imported');
  const { importers } = plugins;
  const reader = await openImported({
    source,
    path,
    head,
    importers,
    choice,
    context,
    progress: options.onImportProgress,
  });
  if (reader === undefined) throw new InputError(source.damage ?? describeUnknown(head, path));
  return reader;
}
