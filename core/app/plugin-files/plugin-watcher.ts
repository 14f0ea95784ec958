import { existsSync, type Stats, unwatchFile, watchFile } from 'node:fs';
import { type FSWatcher, watch } from 'chokidar';
import { pluginSources } from './plugin-sources';

/** An editor saves in several steps, and "save all" saves several files. */
const SETTLE_MS = 80;
const POLL_MS = 300;

/** Tells when the plugins at some paths, or the files that they import, have changed. */
export class PluginWatcher {
  private stamp: string;
  private readonly watches = new Map<string, FolderWatch>();
  private timer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    private readonly roots: string[],
    private readonly onChange: () => void,
  ) {
    this.stamp = pluginSources(roots).stamp;
    this.stir();
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await Promise.all([...this.watches.values()].map((watch) => watch.close()));
  }

  private readonly stir = (): void => {
    clearTimeout(this.timer);
    if (!this.closed) this.timer = setTimeout(() => this.look(), SETTLE_MS);
  };

  /** Events only say when to look: most are of files that no plugin uses, such as an editor's backups. */
  private look(): void {
    const { stamp, folders } = pluginSources(this.roots);
    for (const [folder, watch] of this.watches) {
      if (!folders.includes(folder) && this.watches.delete(folder)) void watch.close();
    }
    for (const folder of folders) {
      if (!this.watches.has(folder)) this.watches.set(folder, new FolderWatch(folder, this.stir));
    }
    if (stamp === this.stamp) return;
    this.stamp = stamp;
    this.onChange();
  }
}

/** Watches one folder, which may come, go and be replaced. */
class FolderWatch {
  private files: FSWatcher | undefined;

  constructor(
    private readonly folder: string,
    private readonly stir: () => void,
  ) {
    // The system can only watch what exists, so the folder itself is polled.
    watchFile(folder, { interval: POLL_MS, persistent: false }, this.polled);
    this.restart(false);
  }

  async close(): Promise<void> {
    unwatchFile(this.folder, this.polled);
    await this.files?.close();
  }

  private readonly polled = (now: Stats, before: Stats): void => {
    if (now.ino !== before.ino || now.birthtimeMs !== before.birthtimeMs || !this.files) this.restart(false);
    this.stir();
  };

  private restart(usePolling: boolean): void {
    void this.files?.close();
    this.files = undefined;
    if (!existsSync(this.folder)) return;
    const ignored = (path: string, status?: Stats): boolean =>
      status?.isFile() === true && !/\.([cm]?[jt]s|json)$/.test(path);
    this.files = watch(this.folder, { depth: 0, ignoreInitial: true, ignored, usePolling, interval: POLL_MS })
      .on('all', this.stir)
      .on('raw', this.stir)
      .on('ready', this.stir)
      // An editor with a kernel tree open can use up all of the system's watches.
      .on('error', () => usePolling || this.restart(true));
  }
}
