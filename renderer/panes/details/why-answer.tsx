import { Route } from 'lucide-react';
import { type ReactElement, useMemo } from 'react';
import { printable } from '../../../core/base/display/escape';
import { countOf, formatPercent } from '../../../core/base/display/numbers';
import { formatDuration, formatTime } from '../../../core/base/display/time';
import type { Why, WhyStep } from '../../../core/base/protocol/why';
import { useTrace } from '../../shell/app/trace-store';
import { useChartTheme } from '../../timeline/chart-theme';
import { timeColumnWidth } from '../statistics/columns';
import { Button } from '../../shared/ui/button';
import { type Column, Table } from '../../shared/ui/table';
import { jumpTo, moveTo } from '../../shared/view/navigation';
import { RowLink, Swatch } from './links';
import { CauseTag, Reasoning } from './reasoning';
import { hidePath, showPath, useWhyPath } from './why-path';

const MOST_BLAMED = 8;
const INDENT = 10;
const DEEPEST_INDENT = 6;

export function WhyAnswer({ why }: { why: Why }): ReactElement {
  const { info } = useTrace();
  const drawn = useWhyPath((path) => path.why === why);
  const columns = useMemo(
    (): Column<WhyStep>[] => [
      {
        id: 'from',
        title: 'From',
        width: timeColumnWidth(info),
        numeric: true,
        value: (step) => formatTime(step.from, info),
      },
      {
        id: 'for',
        title: 'For',
        width: info.unit === 'ticks' ? 120 : 76,
        numeric: true,
        unit: info.unit,
        value: (step) => step.to - step.from,
        render: (step) => formatDuration(step.to - step.from, info.unit),
      },
      {
        id: 'step',
        title: 'Step',
        value: (step) => step.text,
        render: (step) => (
          <span
            className={step.late || why.lateNs === 0 ? 'why-step' : 'why-step muted'}
            title={step.text}
            style={{ paddingLeft: Math.min(DEEPEST_INDENT, step.path.length - 1) * INDENT }}
          >
            <Swatch row={step.culprit.row} />
            <span className="ellipsis">{printable(step.text)}</span>
          </span>
        ),
      },
    ],
    [info, why.lateNs],
  );
  const visit = (step: WhyStep, go: typeof jumpTo, fit: boolean): void => {
    if (!drawn) showPath(why);
    go({ row: step.path.at(-1), time: (step.from + step.to) / 2, range: fit ? step : undefined });
  };

  return (
    <section className="why" aria-label="Why?">
      <header>
        <CauseTag cause={why.cause} />
        <p className="why-sentence">{printable(why.sentence)}</p>
        <Button kind={drawn ? 'plain' : 'primary'} icon={Route} onClick={() => (drawn ? hidePath() : showPath(why))}>
          {drawn ? 'Hide Path' : 'Show Why'}
        </Button>
      </header>
      <div className="why-body">
        <div className="why-account" tabIndex={0} role="group" aria-label="The evidence">
          <Reasoning evidence={why.evidence} suggestion={why.suggestion} caveats={why.advice} />
          {why.label !== undefined && <States why={why} />}
          <Blame why={why} />
        </div>
        <div className="why-steps">
          <Table
            label="Steps"
            items={why.steps}
            columns={columns}
            itemKey={(step) => step.from}
            onSelect={(step) => visit(step, moveTo, false)}
            onActivate={(step) => visit(step, jumpTo, true)}
          />
          {why.omittedSteps > 0 && <p className="muted">and {countOf(why.omittedSteps, 'shorter step')}</p>}
        </div>
      </div>
    </section>
  );
}

/** A span's time, by what its own task did. */
function States({ why }: { why: Why }): ReactElement {
  const { info } = useTrace();
  const { states: colors } = useChartTheme();
  const states = Object.entries(why.states).filter(([, ns]) => ns > 0);
  const colorOf = (state: string): string => ({ ...colors, running: 'var(--accent)' })[state] ?? 'var(--border-strong)';
  return (
    <div className="why-states">
      <div aria-hidden>
        {states.map(([state, ns]) => (
          <span key={state} style={{ flexGrow: ns, background: colorOf(state) }} />
        ))}
      </div>
      <ul aria-label="Time by state">
        {states.map(([state, ns]) => (
          <li key={state}>
            <span className="row-swatch" style={{ background: colorOf(state) }} />
            {state} {formatDuration(ns, info.unit)}
          </li>
        ))}
      </ul>
    </div>
  );
}

function Blame({ why }: { why: Why }): ReactElement {
  const { info } = useTrace();
  const total = why.to - why.from;
  const rest = why.blame.slice(MOST_BLAMED).reduce((sum, { ns }) => sum + ns, 0);
  const others = { name: countOf(why.blame.length - MOST_BLAMED, 'other'), ns: rest, row: undefined };
  const timeOf = (row: number): number => {
    const [longest] = why.steps
      .filter((step) => step.culprit.row === row)
      .sort((a, b) => b.to - b.from - (a.to - a.from));
    return longest ? (longest.from + longest.to) / 2 : why.from;
  };
  return (
    <ol className="blame" aria-label="Blame">
      {[...why.blame.slice(0, MOST_BLAMED), ...(rest > 0 ? [others] : [])].map(({ name, ns, row }) => (
        <li key={row ?? name}>
          {row === undefined ? <span>{name}</span> : <RowLink row={row} time={timeOf(row)} />}
          <span>{formatDuration(ns, info.unit)}</span>
          <span className="muted">{formatPercent(ns / total)}</span>
          <div className="blame-bar" style={{ width: `${(100 * ns) / total}%` }} />
        </li>
      ))}
    </ol>
  );
}
