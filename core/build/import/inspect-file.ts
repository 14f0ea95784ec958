import { InputError } from '../../read/input/input-error';
import { openInput } from '../../read/input/open-input';
import { formatOf } from '../../read/formats';
import { readHead } from '../load/open-reader';
import type { PluginChoice } from '../plugin-host/find-plugins';
import { PluginSet } from '../plugin-host/plugin-set';
import type { ImportChoice, Inspection } from '../../base/protocol/import';
import { chooseImporter, rankImporters } from './choose-importer';
import { parametersOf } from './parameters';
import { listSeries } from './run-importer';

export interface InspectRequest extends PluginChoice {
  path: string;
  choice?: ImportChoice;
}

/** Asks every importer about a file, and the chosen one for its series. It runs the user's code. */
export async function inspectFile({ path, choice, ...plugins }: InspectRequest): Promise<Inspection> {
  const inspection: Inspection = { isTrace: false, importers: [], series: [] };
  let source;
  try {
    source = await openInput(path);
    const head = await readHead(source);
    const candidates = rankImporters((await new PluginSet(plugins).load()).importers, path, head);
    inspection.isTrace = formatOf(head) !== undefined;
    inspection.importers = candidates.map(({ importer, fit, reason }) => {
      const { name, description, example } = importer;
      return { name, description, example, parameters: parametersOf(importer), fit, reason };
    });
    if (inspection.isTrace && choice?.importer === undefined) return inspection;
    const candidate = chooseImporter(candidates, choice?.importer);
    if (!candidate) throw new InputError('No importer knows this file; choose one, such as regex.');
    inspection.importer = candidate.importer.name;
    inspection.series = await listSeries({ source, path, candidate, choice, warn() {} });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    inspection.error = error.message;
  } finally {
    source?.close();
  }
  return inspection;
}
