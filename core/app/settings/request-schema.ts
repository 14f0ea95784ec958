import * as z from 'zod';
import type { TraceRequest } from '../../base/protocol/app';

const choice = z.object({
  importer: z.string().optional(),
  parameters: z.record(z.string(), z.string()).optional(),
  series: z.array(z.string()).optional(),
});

const path = z.string().min(1);

/** A request as it is stored, and as a page may send it. All else, such as folders of plugins, is dropped. */
export const requestSchema: z.ZodType<TraceRequest> = z.object({
  path,
  from: z.string().optional(),
  to: z.string().optional(),
  choice: choice.optional(),
  overlays: z
    .array(
      z.object({
        path,
        choice: choice.optional(),
        align: z.enum(['starts', 'clock']).optional(),
        offsetNs: z.number().optional(),
      }),
    )
    .optional(),
  symbols: z.object({ symfs: path.optional(), kallsyms: path.optional() }).optional(),
});

/** The files without which the trace cannot be shown as it was. Those of symbols are not among them. */
export function pathsOf(request: TraceRequest): string[] {
  return [request.path, ...(request.overlays ?? []).map((overlay) => overlay.path)];
}

export function mapPaths(request: TraceRequest, map: (path: string) => string): TraceRequest {
  const overlays = request.overlays?.map((overlay) => ({ ...overlay, path: map(overlay.path) }));
  const { symfs, kallsyms } = request.symbols ?? {};
  // A workspace's own folder is the empty path.
  const symbols = request.symbols && { symfs: symfs && (map(symfs) || '.'), kallsyms: kallsyms && map(kallsyms) };
  return { ...request, path: map(request.path), ...(overlays && { overlays }), ...(symbols && { symbols }) };
}
