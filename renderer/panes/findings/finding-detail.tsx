import { ChevronLeft, ChevronRight, ClipboardCopy, ListTree, Route } from 'lucide-react';
import type { ReactElement } from 'react';
import { findingMarkdown } from '../../../core/base/display/finding-text';
import { countOf } from '../../../core/base/display/numbers';
import { describeTime, formatDuration } from '../../../core/base/display/time';
import type { Finding } from '../../../core/base/protocol/findings';
import { showPane } from '../../shell/app/layout-store';
import { currentTrace, useTrace } from '../../shell/app/trace-store';
import { Button, IconButton } from '../../shared/ui/button';
import { toast } from '../../shared/ui/toast';
import { RowLink } from '../details/links';
import { Reasoning } from '../details/reasoning';
import { chosenFinding, showCase, stepCase, useFindings } from './findings-store';

const MOST_OTHERS = 8;

export async function copyFinding(): Promise<void> {
  const [finding, trace] = [chosenFinding(), currentTrace()];
  if (!finding || !trace) return;
  await navigator.clipboard.writeText(findingMarkdown(finding, trace.rows, trace.info));
  toast('Copied the finding as Markdown');
}

export function FindingDetail({ finding }: { finding: Finding }): ReactElement {
  const { info } = useTrace();
  const { chosen, shownCase } = useFindings();
  const { cases, alsoLate, evidence, advice, caveats } = finding;
  const one = cases[shownCase ?? 0];
  const show = (): Promise<void> => showCase(chosen, shownCase ?? 0);
  return (
    <section className="finding-detail" aria-label="The finding">
      <div className="pane-bar">
        <Button kind={shownCase === undefined ? 'primary' : 'plain'} icon={Route} onClick={show}>
          Show Me
        </Button>
        <IconButton icon={ChevronLeft} label="Previous case (Shift+N)" onClick={() => stepCase(-1)} />
        <IconButton icon={ChevronRight} label="Next case (N)" onClick={() => stepCase(1)} />
        <span className="ellipsis muted" aria-live="polite">
          Case {(shownCase ?? 0) + 1} of {cases.length}: {formatDuration(one.lateNs, info.unit)} at{' '}
          {describeTime(one.from, info)}
        </span>
        <span className="spacer" />
        {one.episode && (
          <IconButton
            icon={ListTree}
            label="Show the steps and the blame"
            onClick={() => show().then(() => showPane('details'))}
          />
        )}
        <IconButton icon={ClipboardCopy} label="Copy as Markdown" onClick={copyFinding} />
      </div>
      <div className="finding-text" tabIndex={0} role="group" aria-label="The evidence">
        <Reasoning evidence={evidence} suggestion={advice} caveats={caveats} />
        {alsoLate.length > 0 && (
          <p className="finding-others">
            <span className="muted">Also late:</span>
            {alsoLate.slice(0, MOST_OTHERS).map(({ row, lateNs, at }) => (
              <span key={row}>
                <RowLink row={row} time={at} /> <span className="muted">{formatDuration(lateNs, info.unit)}</span>
              </span>
            ))}
            {alsoLate.length > MOST_OTHERS && (
              <span className="muted">and {countOf(alsoLate.length - MOST_OTHERS, 'other')}</span>
            )}
          </p>
        )}
      </div>
    </section>
  );
}
