import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { InputError } from '../../read/input/input-error';
import { configFolder } from '../../base/user-folders';
import { LIBRARY_FORMAT, type LibraryRecord, newRecord, recordFileName } from './library';
import { defaultSettings, type Settings, SETTINGS_FORMAT } from './settings';

export type ProfileChange = 'plugins' | 'library' | 'notices';

/** The user's settings and trace library. A file that cannot be used costs a notice, and is never written over. */
export class Profile {
  settings: Settings;
  readonly notices = new Set<string>();
  private readonly listeners = new Set<(change: ProfileChange) => void>();
  private readonly settingsFile: string;
  private readonly libraryFolder: string;
  private writes = Promise.resolve();

  constructor(private readonly folder: string = configFolder()) {
    this.settingsFile = join(folder, 'settings.json');
    this.libraryFolder = join(folder, 'library');
    this.settings = this.orNotice(() => SETTINGS_FORMAT.read(this.settingsFile)) ?? defaultSettings();
  }

  /** Listens until the returned function is called. */
  onChange(listener: (change: ProfileChange) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  updateSettings(changes: Partial<Settings>): void {
    this.changeSettings((settings) => ({ ...settings, ...changes }));
    if (changes.disabledPlugins) this.tell('plugins');
  }

  setPreference(key: string, value: unknown): void {
    this.changeSettings((settings) => ({ ...settings, preferences: { ...settings.preferences, [key]: value } }));
  }

  async record(path: string): Promise<LibraryRecord | undefined> {
    await this.writes;
    return this.orNotice(() => LIBRARY_FORMAT.read(this.recordFile(path)));
  }

  /** The last opened first. */
  async records(): Promise<LibraryRecord[]> {
    await this.writes;
    const records: LibraryRecord[] = [];
    for (const name of await readdir(this.libraryFolder).catch(() => [])) {
      if (!/^\w+\.json$/.test(name)) continue;
      const record = this.orNotice(() => LIBRARY_FORMAT.read(join(this.libraryFolder, name)));
      if (record) records.push(record);
      await nextTurn();
    }
    return records.sort((a, b) => b.openedAt.localeCompare(a.openedAt));
  }

  updateRecord(path: string, changes: Partial<LibraryRecord>): void {
    this.write(this.libraryFolder, () =>
      LIBRARY_FORMAT.update(this.recordFile(path), (record = newRecord(path)) => ({ ...record, ...changes })),
    );
    if (Object.keys(changes).some((key) => key !== 'view')) this.tell('library');
  }

  forgetRecord(path: string): void {
    this.write(this.libraryFolder, () => rm(this.recordFile(path), { force: true }));
    this.tell('library');
  }

  /** Resolves when all changes so far are on the disk. */
  flush(): Promise<void> {
    return this.writes;
  }

  /** The change is also made to the file as it is then, so that another process's changes are kept. */
  private changeSettings(change: (settings: Settings) => Settings): void {
    this.settings = change(this.settings);
    this.write(this.folder, () =>
      SETTINGS_FORMAT.update(this.settingsFile, (stored) => change(stored ?? defaultSettings())),
    );
  }

  private recordFile(path: string): string {
    return join(this.libraryFolder, recordFileName(path));
  }

  private write(folder: string, action: () => Promise<void>): void {
    this.writes = this.writes
      .then(() => mkdir(folder, { recursive: true }))
      .then(action)
      .catch((error: NodeJS.ErrnoException) =>
        this.notice(
          error instanceof InputError
            ? error.message
            : `Settings and views cannot be saved in ${this.folder} (${error.code ?? error.message}).`,
        ),
      );
  }

  private orNotice<Value>(read: () => Value): Value | undefined {
    try {
      return read();
    } catch (error) {
      this.notice((error as Error).message);
      return undefined;
    }
  }

  private notice(message: string): void {
    if (this.notices.has(message)) return;
    this.notices.add(message);
    this.tell('notices');
  }

  private tell(change: ProfileChange): void {
    for (const listener of this.listeners) listener(change);
  }
}
