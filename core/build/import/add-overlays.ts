import { basename } from 'node:path';
import type { ReaderContext, TraceReader } from '../../read/events/reader';
import { describeUnknown } from '../../read/input/describe-input';
import { InputError } from '../../read/input/input-error';
import { openInput } from '../../read/input/open-input';
import type { OpenRequest } from '../../base/protocol/trace';
import type { LoadedTrace } from '../load/loaded-trace';
import { formatOf } from '../../read/formats';
import { readHead } from '../load/open-reader';
import type { OpenTrace } from '../load/open-trace';
import type { Overlay } from '../../base/protocol/import';
import { copyChart } from './copy-chart';
import { readImported } from './open-imported';
import { type AddedFile, OverlaidReader } from './overlaid-reader';
import type { Imported } from './run-importer';

type LoadTrace = (request: OpenRequest) => Promise<LoadedTrace>;

async function readOverlay(
  { path, choice }: Overlay,
  name: string,
  host: OpenTrace,
  context: ReaderContext,
  loadTrace: LoadTrace,
): Promise<Imported> {
  const warn: ReaderContext['warn'] = (kind, message, example) => context.warn(kind, `${name}: ${message}`, example);
  const source = await openInput(path);
  try {
    const head = await readHead(source);
    if (choice?.importer !== undefined || formatOf(head) === undefined) {
      const imported = await readImported({
        source,
        path,
        head,
        importers: host.plugins.importers,
        choice,
        context: { warn },
      });
      if (!imported) throw new InputError(source.damage ?? describeUnknown(head, path));
      if (source.damage !== undefined) warn('truncated', source.damage);
      return imported;
    }
  } finally {
    source.close();
  }
  const { pluginFolders, disabledPlugins } = host.request;
  const trace = await loadTrace({ path, pluginFolders, disabledPlugins });
  try {
    for (const { kind, message, examples } of trace.info().warnings) warn(kind, message, examples[0]);
    return copyChart(trace);
  } finally {
    trace.close();
  }
}

/** Puts other files on a trace's timeline. One that cannot be used costs a warning, and not the trace. */
export async function addOverlays(host: OpenTrace, context: ReaderContext, loadTrace: LoadTrace): Promise<TraceReader> {
  const main = host.reader;
  const files: AddedFile[] = [];
  for (const overlay of host.request.overlays ?? []) {
    const { path } = overlay;
    let name = basename(path);
    for (let count = 2; files.some(({ status }) => status.name === name); count++)
      name = `${basename(path)} (${count})`;
    try {
      const imported = await readOverlay(overlay, name, host, context, loadTrace);
      if (Boolean(imported.ticks) !== (main.properties.unit === 'ticks')) {
        throw new InputError(
          'One clock counts ticks and the other seconds; record with a clock such as mono or local.',
        );
      }
      files.push({ overlay, imported, status: { path, name, format: imported.format } });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.warn('overlay', `${name} is not drawn. ${error.message}`);
      files.push({ overlay, status: { path, name, error: error.message } });
    }
  }
  return new OverlaidReader(main, files, host.types, context);
}
