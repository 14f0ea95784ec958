import { create } from 'zustand';
import type { LibraryEntry, LibraryService } from '../../../core/base/protocol/library';
import { onServiceEvent, service } from '../app/connection';

export const library = service<LibraryService>('library');

/** `entries` is undefined until they have been read. */
export const useLibrary = create<{ entries?: LibraryEntry[] }>(() => ({}));

export function followLibrary(): void {
  let asked = 0;
  const refresh = async (): Promise<void> => {
    const turn = ++asked;
    const entries = await library.list();
    if (turn === asked) useLibrary.setState({ entries });
  };
  onServiceEvent('library', () => void refresh());
  void refresh();
}
