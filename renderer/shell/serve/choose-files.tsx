import { FileText, Upload } from 'lucide-react';
import type { ReactElement } from 'react';
import { create } from 'zustand';
import type { FileChoice } from '../../../core/base/protocol/app';
import { Button } from '../../shared/ui/button';
import { Dialog } from '../../shared/ui/dialog';
import './serve.css';
import { uploadFiles } from './upload';

interface Question {
  title: string;
  /** A path on the server, `upload`, or nothing if the user cancelled. */
  answer(choice: { path: string } | 'upload' | undefined): void;
}

export const useServerFiles = create<{ paths: string[]; question?: Question }>(() => ({ paths: [] }));

function pickLocalFiles({ multiple = false, filters = [] }: FileChoice): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple });
  const extensions = filters.flatMap((filter) => filter.extensions);
  if (!extensions.includes('*')) input.accept = extensions.map((extension) => `.${extension}`).join();
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

/** Offers the server's files where there is a choice among them, and else goes straight to the browser's dialog. */
export async function chooseFiles(choice: FileChoice): Promise<string[]> {
  if (useServerFiles.getState().paths.length > 1) {
    const chosen = await new Promise<Parameters<Question['answer']>[0]>((answer) =>
      useServerFiles.setState({ question: { title: choice.title, answer } }),
    );
    useServerFiles.setState({ question: undefined });
    if (chosen !== 'upload') return chosen ? [chosen.path] : [];
  }
  return uploadFiles(await pickLocalFiles(choice));
}

/** Not through `openDialog`, as it may be asked for from within another dialog, which must stay. */
export function ServerFilesDialog(): ReactElement | undefined {
  const { paths, question } = useServerFiles();
  if (!question) return undefined;
  const upload = (
    <Button icon={Upload} onClick={() => question.answer('upload')}>
      Upload From This Computer…
    </Button>
  );
  return (
    <Dialog title={question.title} width={560} onClose={() => question.answer(undefined)} actions={upload}>
      <p className="muted">The files that the server was given</p>
      <div className="server-files">
        {paths.map((path, index) => (
          <Button key={index} type="submit" kind="quiet" icon={FileText} onClick={() => question.answer({ path })}>
            {path}
          </Button>
        ))}
      </div>
    </Dialog>
  );
}
