import { Check, CircleCheck, Minus, Stethoscope } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useEffect, useRef } from 'react';
import { printable } from '../../../core/base/display/escape';
import { howOften } from '../../../core/base/display/finding-text';
import type { Diagnosis, Finding } from '../../../core/base/protocol/findings';
import { Button } from '../../shared/ui/button';
import { EmptyState } from '../../shared/ui/empty-state';
import { CauseTag } from '../details/reasoning';
import { FindingDetail } from './finding-detail';
import { cancelFinding, findAll, showCase, useFindings } from './findings-store';
import './findings.css';

export function FindingsBadge(): ReactElement | null {
  const count = useFindings(({ diagnosis }) => diagnosis?.findings.length ?? 0);
  return count === 0 ? null : <span className="findings-count">{count}</span>;
}

function Topics({ title, topics, done }: { title: string; topics: string[]; done: boolean }): ReactElement | null {
  if (topics.length === 0) return null;
  return (
    <ul className="finding-topics" aria-label={title}>
      <li className="muted">{title}</li>
      {topics.map((topic) => (
        <li key={topic}>
          {done ? <Check aria-hidden className="tone-success" /> : <Minus aria-hidden className="muted" />}
          {topic}
        </li>
      ))}
    </ul>
  );
}

function NoFindings({ checked, unchecked }: Diagnosis): ReactElement {
  return (
    <div className="no-findings" tabIndex={0} role="group" aria-label="What was checked">
      <h3>
        {checked.length > 0 && <CircleCheck aria-hidden className="tone-success" />}
        {checked.length > 0 ? 'Nothing was late' : 'Nothing could be checked'}
      </h3>
      <Topics title="Checked" topics={checked} done />
      <Topics title="Not checked" topics={unchecked} done={false} />
    </div>
  );
}

function FindingList({ findings }: { findings: Finding[] }): ReactElement {
  const { chosen, shownCase } = useFindings();
  const current = useRef<HTMLLIElement>(null);
  useEffect(() => void current.current?.scrollIntoView({ block: 'nearest' }), [chosen]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const place = { ArrowDown: chosen + 1, ArrowUp: chosen - 1, Enter: chosen }[event.key];
    if (place === undefined || event.altKey) return;
    event.preventDefault();
    if (place in findings) void showCase(place, place === chosen ? (shownCase ?? 0) : 0);
  };
  return (
    <ol
      role="listbox"
      aria-label="Findings"
      aria-activedescendant={`finding-${chosen}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      {findings.map((finding, at) => (
        <li
          key={at}
          id={`finding-${at}`}
          ref={at === chosen ? current : undefined}
          role="option"
          aria-selected={at === chosen}
          onClick={() => void showCase(at, 0)}
        >
          <span className="finding-sentence">{printable(finding.sentence)}</span>
          <span className="finding-meta">
            <CauseTag cause={finding.cause} />
            {howOften(finding)}
            {finding.alsoLate.length > 0 && ` · ${finding.alsoLate.length} also late`}
          </span>
        </li>
      ))}
    </ol>
  );
}

export function FindingsPane(): ReactElement {
  const { phase, diagnosis, chosen, error } = useFindings();
  if (phase === 'failed') return <EmptyState title="The trace could not be checked">{error}</EmptyState>;
  if (diagnosis === undefined) {
    return (
      <EmptyState
        icon={Stethoscope}
        title={phase === 'cancelled' ? 'The search was cancelled' : 'Looking for what was late…'}
      >
        {phase === 'cancelled' && <Button onClick={findAll}>Search Again</Button>}
        {phase === 'working' && <Button onClick={cancelFinding}>Cancel the Search</Button>}
      </EmptyState>
    );
  }
  const { findings, checked, unchecked } = diagnosis;
  if (findings.length === 0) return <NoFindings {...diagnosis} />;
  return (
    <div className="findings">
      <div className="finding-list">
        <FindingList findings={findings} />
        <details>
          <summary>
            {checked.length} checks made{unchecked.length > 0 && `, ${unchecked.length} not`}
          </summary>
          <Topics title="Checked" topics={checked} done />
          <Topics title="Not checked" topics={unchecked} done={false} />
        </details>
      </div>
      <FindingDetail finding={findings[chosen]} />
    </div>
  );
}
