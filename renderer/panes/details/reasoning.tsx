import { Lightbulb, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { printable } from '../../../core/base/display/escape';
import type { Cause } from '../../../core/base/protocol/why';
import './reasoning.css';

const CAUSES: Record<Cause, string> = {
  preempted: 'Preempted',
  crowded: 'Crowded CPU',
  'priority-inversion': 'Priority inversion',
  dependency: 'Waited for a task',
  throttled: 'Throttled',
  interrupts: 'Interrupts',
  disk: 'Disk',
  overrun: 'Overrun',
  none: 'Not late',
  unknown: 'Cause unknown',
};

export function CauseTag({ cause }: { cause: Cause }): ReactElement {
  return <span className={`cause-tag ${cause}`}>{CAUSES[cause]}</span>;
}

/** What stands in backquotes is a function's name. */
function withCode(text: string): (string | ReactElement)[] {
  return printable(text)
    .split(/`([^`]+)`/)
    .map((part, at) => (at % 2 === 0 ? part : <code key={at}>{part}</code>));
}

/** What follows a verdict. */
export function Reasoning({
  evidence,
  suggestion,
  caveats,
}: {
  evidence: string[];
  suggestion?: string;
  caveats: string[];
}): ReactElement {
  return (
    <div className="reasoning">
      {evidence.length > 0 && <p>{withCode(evidence.join(' '))}</p>}
      {suggestion && (
        <p className="suggestion">
          <Lightbulb aria-label="Try" />
          <span>{printable(suggestion)}</span>
        </p>
      )}
      {caveats.map((caveat) => (
        <p key={caveat} className="caveat">
          <TriangleAlert aria-label="Caveat" />
          <span>{printable(caveat)}</span>
        </p>
      ))}
    </div>
  );
}
