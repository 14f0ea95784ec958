import { basename, dirname, join, relative } from 'node:path';
import type { MissingFile } from '../../base/protocol/app';
import { mapPaths, pathsOf } from '../settings/request-schema';
import type { Workspace } from './workspace-file';

/** Finds the files of a workspace that has been parted from them. */
export class Relocation {
  /** The file that the user is being asked for. */
  wanted: string | undefined;

  constructor(
    private readonly file: string,
    public workspace: Workspace,
    private readonly isUsable: (path: string) => Promise<boolean>,
  ) {}

  question(): MissingFile | undefined {
    const { file, wanted, workspace } = this;
    return wanted ? { workspace: file, path: wanted, optional: wanted !== workspace.trace.path } : undefined;
  }

  /** Sets `wanted` to the first file that is not there, if any. */
  async search(): Promise<void> {
    this.wanted = undefined;
    for (const path of pathsOf(this.workspace.trace)) if (!(await this.isUsable(path))) this.wanted ??= path;
  }

  /** Takes the wanted file from here, and looks for the other missing ones as if they had moved with it. */
  async found(path: string): Promise<void> {
    const wanted = this.wanted ?? path;
    const moves = new Map([[wanted, path]]);
    for (const other of pathsOf(this.workspace.trace)) {
      if (other === wanted || (await this.isUsable(other))) continue;
      for (const near of [basename(other), relative(dirname(wanted), other)]) {
        if (await this.isUsable(join(dirname(path), near))) moves.set(other, join(dirname(path), near));
      }
    }
    this.workspace = { ...this.workspace, trace: mapPaths(this.workspace.trace, (old) => moves.get(old) ?? old) };
    await this.search();
  }

  /** Goes on without the wanted file. Returns false if that is the trace itself. */
  async skip(): Promise<boolean> {
    const { trace } = this.workspace;
    if (this.wanted === trace.path) return false;
    const overlays = trace.overlays?.filter(({ path }) => path !== this.wanted);
    this.workspace = { ...this.workspace, trace: { ...trace, overlays } };
    await this.search();
    return true;
  }
}
