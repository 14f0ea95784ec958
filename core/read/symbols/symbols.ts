import { type Stats, statSync } from 'node:fs';
import type { SymbolOptions } from '../../base/protocol/trace';
import { FrameTable } from './frames';
import { SymbolFiles } from './symbol-files';

/** What the readers of one trace's stacks share: the frames so far, where to look for names, and what went wrong. */
export class Symbols {
  readonly frames: FrameTable = new FrameTable();
  readonly files: SymbolFiles;
  /** By module: why it has no names, as a clause such as `not found`. */
  readonly troubles: Map<string, string> = new Map();
  /** Whether the chains stop short, as the program's part is left for a reader to unwind. */
  needsUnwinding = false;
  /** Whether another program has named the frames, so that no file here can add to them. */
  fromText = false;

  constructor(
    options: SymbolOptions,
    /** The text of `options.kallsyms`. */
    readonly givenKallsyms: Buffer | undefined,
    private readonly tracePath: string,
  ) {
    this.files = new SymbolFiles(options);
  }

  /** Whether a file was changed after the trace was written, and so may not be what ran. */
  isNewerThanTrace({ mtimeMs }: Stats): boolean {
    return mtimeMs > (statSync(this.tracePath, { throwIfNoEntry: false })?.mtimeMs ?? Infinity);
  }
}
