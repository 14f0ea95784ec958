import { type ReactElement, useMemo } from 'react';
import { printable } from '../../../core/base/display/escape';
import { formatTime } from '../../../core/base/display/time';
import type { Change, ComparedCase, Comparison, Side } from '../../../core/base/protocol/compare';
import { type Column, Table } from '../../shared/ui/table';
import { durationColumn } from '../statistics/columns';
import { showSide, useCompare } from './compare-store';
import { Distributions } from './distributions';

export const SIDE_NAMES: Record<Side, string> = { before: 'Before', after: 'After' };

type SidedCase = ComparedCase & { side: Side };

/** Both distributions of a change, and the longest cases of each trace. */
export function ChangeCases({ change, originsNs }: { change: Change } & Pick<Comparison, 'originsNs'>): ReactElement {
  const cases = useMemo(() => {
    const { before, after } = change.distributions;
    // In turns, so that a low pane shows some of each.
    return Array.from({ length: Math.max(before.longest.length, after.longest.length) }).flatMap((_, rank) =>
      (['after', 'before'] as const).flatMap((side): SidedCase[] => {
        const one = change.distributions[side].longest.at(rank);
        return one ? [{ ...one, side }] : [];
      }),
    );
  }, [change]);
  const columns = useMemo(
    (): Column<SidedCase>[] => [
      {
        id: 'side',
        title: 'Trace',
        width: 76,
        value: ({ side }) => SIDE_NAMES[side],
        render: ({ side }) => (
          <>
            <span className={`compare-key ${side}`} aria-hidden /> {SIDE_NAMES[side]}
          </>
        ),
      },
      { id: 'name', title: 'In', value: ({ name }) => printable(name) },
      durationColumn('Longest', 'ns', ({ ns }) => ns),
      {
        id: 'at',
        title: 'At (s)',
        width: 104,
        numeric: true,
        value: ({ from, side }) => formatTime(from, { originNs: originsNs[side], unit: 'ns' }, 6),
      },
    ],
    [originsNs],
  );
  return (
    <div className="compare-cases">
      <p className="compare-sentence">{printable(change.sentence)}</p>
      <div className="compare-evidence">
        <Distributions change={change} />
        <Table
          label="Longest cases"
          items={cases}
          columns={columns}
          itemKey={({ side, row, from, to }) => `${side} ${row} ${from} ${to}`}
          onSelect={(one, event) => {
            // The arrow keys pass over the other trace's cases without loading it; Enter goes there.
            if (event.type !== 'keydown' || one.side === useCompare.getState().compared?.shown)
              showSide(one.side, one, event);
          }}
          onActivate={(one) => showSide(one.side, one)}
        />
      </div>
    </div>
  );
}
