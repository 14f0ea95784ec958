import { existsSync } from 'node:fs';
import type { SymbolOptions } from '../../base/protocol/trace';
import type { Host } from './host';

/** What a session's worker may use for names. A trace still opens when the files that it was once given are gone. */
export function readableSymbols({ symfs, kallsyms }: SymbolOptions, host: Pick<Host, 'mayRead'>): SymbolOptions {
  const usable = (path: string | undefined): string | undefined =>
    path !== undefined && host.mayRead(path) && existsSync(path) ? path : undefined;
  // Only a host that lets a page read the whole machine lets a trace name files on it.
  return { symfs: usable(symfs), kallsyms: usable(kallsyms), givenOnly: !host.mayRead('/') };
}
