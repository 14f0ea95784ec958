import { basename } from 'node:path';
import { z } from 'zod';
import { DATA_FORMATS, type ExportService } from '../../base/protocol/export';
import type { ServiceContext } from '../session/host';
import { pathsOf } from '../settings/request-schema';
import { writeWhole } from '../../ask/export/write-whole';

const wishSchema = z.object({
  format: z.enum(DATA_FORMATS),
  range: z.object({ from: z.number(), to: z.number() }).optional(),
  rows: z.array(z.number()).optional(),
});

export function exportService({ host, session, queries }: ServiceContext): ExportService {
  return {
    async saveData(wish) {
      const part = wishSchema.parse(wish);
      // Taken before the dialog, so that the row ids and the trace belong together.
      const trace = queries();
      const inputs = pathsOf(session.state().shown?.request ?? { path: '-' });
      const stem = basename(inputs[0]).replace(/(\.\w{1,4})?(\.(gz|xz|zst|lzma|zip))?$/, '');
      return host.saveFile(`${stem}-export.${part.format}`, (path) =>
        writeWhole(path, inputs, (scratch) => trace.exportData({ ...part, path: scratch })),
      );
    },
  };
}
