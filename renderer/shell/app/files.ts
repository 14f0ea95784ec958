import { toast } from '../../shared/ui/toast';
import { session } from './connection';
import { platform } from './platform';
import { keepViewNow } from './saved-view';

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

export async function openPaths(paths: string[]): Promise<void> {
  keepViewNow();
  for (const path of paths) await session.open({ path });
}

/** Saves through a native dialog in Electron, and as a download in a browser. */
export async function saveFile(name: string, data: Blob | string): Promise<void> {
  const saved = await platform().saveFile(name, typeof data === 'string' ? new Blob([data]) : data);
  if (saved !== undefined) toast(`Saved ${saved}`);
}
