import { dirname, extname, join } from 'node:path';
import { type BrowserWindow, dialog } from 'electron';
import type { FileChoice } from '../core/base/protocol/app';

/** The native file dialogs of one window. They begin where the last one ended, or else beside the trace. */
export class FileDialogs {
  private folder: string | undefined;

  constructor(
    private readonly window: BrowserWindow,
    private readonly traceFolder: () => string | undefined,
  ) {}

  async choose({ title, multiple, folder, filters }: FileChoice): Promise<string[]> {
    const { canceled, filePaths } = await dialog.showOpenDialog(this.window, {
      title,
      filters,
      defaultPath: this.folder ?? this.traceFolder(),
      properties: folder ? ['openDirectory'] : multiple ? ['openFile', 'multiSelections'] : ['openFile'],
    });
    if (canceled || filePaths.length === 0) return [];
    this.folder = dirname(filePaths[0]);
    return filePaths;
  }

  async save(name: string, write: (path: string) => Promise<void>): Promise<string | undefined> {
    const extension = extname(name).slice(1);
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath: join(this.folder ?? this.traceFolder() ?? '', name),
      filters: extension ? [{ name: `*.${extension}`, extensions: [extension] }] : [],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled || !filePath) return undefined;
    this.folder = dirname(filePath);
    await write(filePath);
    return filePath;
  }
}
