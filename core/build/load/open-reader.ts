import type { ReaderContext, TraceReader } from '../../read/events/reader';
import { type ByteSource, readBytes } from '../../read/input/byte-source';
import { describeUnknown } from '../../read/input/describe-input';
import { InputError } from '../../read/input/input-error';
import { formatOf } from '../../read/formats';
import { findTraceInText } from '../../read/text/formats';
import type { OpenRequest } from '../../base/protocol/trace';
import type { PluginSet } from '../plugin-host/plugin-set';

const HEAD_BYTES = 1 << 16;

export async function readHead(source: ByteSource): Promise<Buffer> {
  while (source.size < HEAD_BYTES && (await source.grow()));
  return readBytes(source, 0, HEAD_BYTES);
}

/** Chooses a reader by the file's content, or an importer. */
export async function openReader(
  { source, plugins, request }: { source: ByteSource; plugins: PluginSet; request: OpenRequest },
  context: ReaderContext,
  progress?: (done: number) => void,
): Promise<TraceReader> {
  const { path, choice } = request;
  const head = await readHead(source);
  const format = choice?.importer === undefined ? formatOf(head) : undefined;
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
    progress,
  });
  if (reader !== undefined) return reader;
  const deep = await findTraceInText(source);
  if (deep === undefined) throw new InputError(source.damage ?? describeUnknown(head, path));
  return deep.open(source, context);
}
