import { create } from 'zustand';

/** The filter that is being typed. It outlasts a look at another pane. */
interface Draft {
  text: string;
  caret: number;
  /** The filter that it is a change of. */
  replaced?: string;
}

export const useDraft = create<Draft>(() => ({ text: '', caret: 0 }));

export function clearDraft(): void {
  useDraft.setState({ text: '', caret: 0, replaced: undefined });
}

export function editFilter(text: string): void {
  useDraft.setState({ text, caret: text.length, replaced: text });
}
