import type { Command, MenuSubject } from '../shell/app/feature';
import { currentTrace } from '../shell/app/trace-store';
import { toast } from '../shared/ui/toast';
import { useView } from '../shared/view/view-store';
import { describeSpan, rowTitle } from './span-text';

function textOf({ text, span, row }: MenuSubject): string | undefined {
  const trace = currentTrace();
  if (text !== undefined || !trace) return text;
  if (!span) return row === undefined ? undefined : rowTitle(trace.rows[row]);
  const { title, lines } = describeSpan(span, trace);
  return [title, ...lines].join('\n');
}

export const COPY_COMMAND: Command = {
  id: 'select.copy',
  label: 'Copy the Span or Row as Text',
  context: { order: 900, label: 'Copy', offered: (subject) => textOf(subject) !== undefined },
  async run(subject) {
    const { span, currentRow } = useView.getState();
    const text = textOf(subject ?? { span, row: currentRow });
    if (text === undefined) return toast('Select a span or a row first.');
    await navigator.clipboard.writeText(text);
    toast('Copied');
  },
};
