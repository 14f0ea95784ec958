import { ArrowLeftRight, CircleCheck, Info, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatGrowth, formatMeasured, measureName } from '../../../core/base/display/change';
import { printable } from '../../../core/base/display/escape';
import { countOf } from '../../../core/base/display/numbers';
import type { Change, Comparison, Side } from '../../../core/base/protocol/compare';
import { baseName } from '../../shell/app/files';
import { Button, IconButton } from '../../shared/ui/button';
import { EmptyState } from '../../shared/ui/empty-state';
import { type Column, Table } from '../../shared/ui/table';
import { ChangeCases, SIDE_NAMES } from './change-cases';
import { closeComparison, type Compared, showSide, swapSides, update, useCompare } from './compare-store';
import './compare.css';

const sideColumn = (side: Side): Column<Change> => ({
  id: side,
  title: SIDE_NAMES[side],
  width: 74,
  numeric: true,
  value: (change) => change[side],
  render: (change) => formatMeasured(change[side], change.unit),
});

const COLUMNS: Column<Change>[] = [
  {
    id: 'name',
    title: 'What',
    value: ({ name, owner }) => printable(owner === undefined ? name : `${name} in ${owner}`),
  },
  { id: 'measure', title: 'Measure', width: 110, value: measureName },
  sideColumn('before'),
  sideColumn('after'),
  {
    id: 'growth',
    title: 'Change',
    width: 70,
    numeric: true,
    value: ({ before, after }) => (before === 0 ? undefined : after / before),
    render: (change) => (
      <span className={change.after > change.before ? 'compare-grew' : undefined}>{formatGrowth(change)}</span>
    ),
  },
];

function SideButton({ side, compared }: { side: Side; compared: Compared }): ReactElement {
  const { path } = compared.requests[side];
  return (
    <Button
      kind="quiet"
      aria-pressed={side === compared.shown}
      disabled={compared.results === undefined && side !== compared.shown}
      title={`Show ${printable(path)} on the timeline`}
      onClick={() => showSide(side)}
    >
      <span className={`compare-key ${side}`} aria-hidden />
      {SIDE_NAMES[side]}: <span className="ellipsis compare-file">{printable(baseName(path))}</span>
    </Button>
  );
}

function Changes({ comparison, chosen }: { comparison: Comparison; chosen: number }): ReactElement {
  const { changes, notes, checked } = comparison;
  const noted = notes.length > 0 && (
    <ul className="compare-notes" aria-label="Notes">
      {notes.map((note) => (
        <li key={note}>
          <Info aria-hidden />
          {printable(note)}
        </li>
      ))}
    </ul>
  );
  if (changes.length === 0) {
    return (
      <>
        {noted}
        <EmptyState icon={CircleCheck} title="Nothing changed by more than the runs vary in themselves">
          {checked}
        </EmptyState>
      </>
    );
  }
  return (
    <div className="figures">
      <div className="compare-list">
        <Table
          label="Changes"
          items={changes}
          columns={COLUMNS}
          itemKey={(change) => JSON.stringify([change.kind, change.name, change.owner, change.measure])}
          isSelected={(change) => change === changes[chosen]}
          onSelect={(change) => update({ chosen: changes.indexOf(change) })}
        />
        {noted}
      </div>
      <ChangeCases change={changes[chosen]} originsNs={comparison.originsNs} />
    </div>
  );
}

export function ComparePane(): ReactElement | undefined {
  const { compared } = useCompare();
  if (!compared) return undefined;
  const { results, error, done, chosen } = compared;
  return (
    <>
      <div className="pane-bar">
        <SideButton side="before" compared={compared} />
        <IconButton icon={ArrowLeftRight} label="Swap before and after" onClick={() => swapSides(compared)} />
        <SideButton side="after" compared={compared} />
        <span className="spacer" />
        {results && results[0].changes.length > 0 && (
          <span className="muted" title={results[0].checked}>
            {countOf(results[0].changes.length, 'change')}
          </span>
        )}
        <IconButton icon={X} label="Close the comparison" onClick={closeComparison} />
      </div>
      {error !== undefined && <EmptyState title="The traces cannot be compared">{printable(error)}</EmptyState>}
      {results && <Changes comparison={results[0]} chosen={chosen} />}
      {!results && error === undefined && (
        <EmptyState title="Comparing…">
          <progress aria-label="Reading the other trace" value={done} />
        </EmptyState>
      )}
    </>
  );
}
