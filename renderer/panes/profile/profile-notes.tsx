import { FileCode, FolderOpen } from 'lucide-react';
import type { ReactElement } from 'react';
import { printable } from '../../../core/base/display/escape';
import type { SymbolOptions } from '../../../core/base/protocol/trace';
import { Button } from '../../shared/ui/button';
import { session } from '../../shell/app/connection';
import { platform } from '../../shell/app/platform';
import { currentTrace } from '../../shell/app/trace-store';

/** Asks for the folder or the file, and reads the trace again with it. */
export async function supplySymbols(what: keyof Pick<SymbolOptions, 'symfs' | 'kallsyms'>): Promise<void> {
  const folder = what === 'symfs';
  const title = folder ? 'Choose the Folder with the Traced Programs' : 'Choose a Copy of /proc/kallsyms';
  const [path] = await platform().chooseFiles({ title, folder });
  if (path) await session.reload({ symbols: { ...currentTrace()?.request.symbols, [what]: path } });
}

export function ProfileNotes({ notes }: { notes: string[] }): ReactElement | undefined {
  if (notes.length === 0) return undefined;
  const text = printable(notes.join(' '));
  return (
    <div className="profile-notes">
      <p role="note" title={text}>
        {text}
      </p>
      {text.includes('--symfs') && platform().kind === 'electron' && (
        <Button icon={FolderOpen} onClick={() => void supplySymbols('symfs')}>
          Programs…
        </Button>
      )}
      {text.includes('--kallsyms') && (
        <Button icon={FileCode} onClick={() => void supplySymbols('kallsyms')}>
          kallsyms…
        </Button>
      )}
    </div>
  );
}
