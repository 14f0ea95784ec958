import { CircleAlert, CircleCheck, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { printable } from '../../../core/base/display/escape';
import { countOf, formatCount } from '../../../core/base/display/numbers';
import { showPane } from '../../shell/app/layout-store';
import { Button } from '../../shared/ui/button';
import { EmptyState } from '../../shared/ui/empty-state';
import { type Problem, useProblems } from './problem-list';
import { OpenInEditor } from '../plugins/open-in-editor';
import './problems.css';

const ICONS = { error: CircleAlert, warning: TriangleAlert };

export function ProblemsPane(): ReactElement {
  const problems = useProblems();
  if (problems.length === 0) {
    return (
      <EmptyState icon={CircleCheck} title="No problems">
        Unreadable lines, lost events and errors in plugins would be listed here.
      </EmptyState>
    );
  }
  return (
    <ul className="pane-scroll problems" aria-label="Problems" tabIndex={0}>
      {problems.map(({ severity, message, source, count, examples, file }, index) => {
        const Icon = ICONS[severity];
        return (
          <li key={index}>
            <Icon className={`tone-${severity}`} role="img" aria-label={severity} />
            <div>
              {message} <span className="muted">{source}</span>{' '}
              {count > 1 && <span className="badge">{formatCount(count)}×</span>} {file && <OpenInEditor file={file} />}
              {examples.length > 0 && <pre>{examples.map(printable).join('\n')}</pre>}
            </div>
          </li>
        );
      })}
    </ul>
  );
}

export function ProblemsButton(): ReactElement | null {
  const problems = useProblems();
  if (problems.length === 0) return null;
  const [{ severity }] = problems;
  const counted = (kind: Problem['severity']): string[] => {
    const { length } = problems.filter((problem) => problem.severity === kind);
    return length > 0 ? [countOf(length, kind)] : [];
  };
  return (
    <Button kind="quiet" className={`tone-${severity}`} icon={ICONS[severity]} onClick={() => showPane('problems')}>
      {[...counted('error'), ...counted('warning')].join(', ')}
    </Button>
  );
}
