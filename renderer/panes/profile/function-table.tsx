import { type ReactElement, useCallback, useMemo } from 'react';
import { printable } from '../../../core/base/display/escape';
import { formatCount } from '../../../core/base/display/numbers';
import { formatDuration, type TimeUnit } from '../../../core/base/display/time';
import type { Amount, Neighbour, Profile, ProfileFunction, ProfileQuestion } from '../../../core/base/protocol/profile';
import { type Column, Table } from '../../shared/ui/table';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { ChoiceBar } from '../statistics/choice-bar';
import { shareColumn } from '../statistics/columns';
import { useProfile } from './profile-store';

type Line = ProfileFunction | Neighbour;

const LISTS = { functions: 'Functions', callers: 'Callers', callees: 'Callees' };

const NAME_COLUMN: Column<Line> = {
  id: 'name',
  title: 'Function',
  value: ({ name }) => printable(name),
  render: ({ name, module }) => <span title={printable(`${name} ${module}`)}>{printable(name)}</span>,
};
const MODULE_COLUMN: Column<Line> = {
  id: 'module',
  title: 'Module',
  width: 108,
  value: ({ module }) => printable(module),
  render: ({ module }) => <span className="muted">{printable(module.replace('.kallsyms]', ']'))}</span>,
};

function amountColumns<Item>(
  title: string,
  amount: (item: Item) => Amount,
  { unit, whole }: Pick<Profile, 'unit' | 'whole'>,
  timeUnit: TimeUnit,
): Column<Item>[] {
  const text = (count: number): string => (unit === 'samples' ? formatCount(count) : formatDuration(count, timeUnit));
  return [
    {
      id: title,
      title,
      width: 72,
      numeric: true,
      unit: unit === 'samples' ? unit : timeUnit,
      value: (item) => amount(item).count,
      render: (item) => (amount(item).count > 0 ? text(amount(item).count) : ''),
    },
    { ...shareColumn<Item>(`${title} %`, (item) => amount(item).weight / whole.weight || undefined), width: 72 },
  ];
}

const choose = ({ id, name, kind }: Line): void => useProfile.setState({ chosen: { id, name, kind } });

export function FunctionTable({ profile, question }: { profile: Profile; question: ProfileQuestion }): ReactElement {
  const { unit: timeUnit } = useTrace().info;
  const { list, chosen } = useProfile();
  const frame = list === 'functions' || !chosen || chosen.id < 0 ? undefined : chosen.id;
  const neighbours = useQuery(
    useCallback(
      (trace: OpenTrace) => (frame === undefined ? undefined : trace.queries.profileNeighbours(question, frame)),
      [question, frame],
    ),
  );
  const [functionColumns, neighbourColumns] = useMemo((): [Column<ProfileFunction>[], Column<Neighbour>[]] => {
    const names = question.source === 'spans' ? [{ ...NAME_COLUMN, title: 'Span' }] : [NAME_COLUMN, MODULE_COLUMN];
    return [
      [
        ...names,
        ...amountColumns<ProfileFunction>('Self', ({ self }) => self, profile, timeUnit),
        ...amountColumns<ProfileFunction>('Total', ({ total }) => total, profile, timeUnit),
      ],
      [...names, ...amountColumns<Neighbour>('Total', (neighbour) => neighbour, profile, timeUnit)],
    ];
  }, [profile, timeUnit, question.source]);

  const omitted = profile.omitted > 0 && `Search for the ${formatCount(profile.omitted)} smallest`;
  const bar = (
    <>
      <ChoiceBar label="List" choices={LISTS} chosen={list} onChoose={(id) => useProfile.setState({ list: id })} />
      <span className="muted ellipsis">
        {list === 'functions' ? omitted : chosen && frame !== undefined && `of ${printable(chosen.name)}`}
      </span>
    </>
  );
  return (
    <div className="profile-table">
      {list === 'functions' ? (
        <Table
          label="Functions"
          bar={bar}
          items={profile.functions}
          columns={functionColumns}
          itemKey={({ id }) => id}
          defaultSort={{ column: 'Self %', descending: true }}
          isSelected={({ id }) => id === chosen?.id}
          onSelect={choose}
          onActivate={() => useProfile.setState({ list: 'callers' })}
          empty="No function matches."
        />
      ) : (
        <Table
          label={LISTS[list]}
          bar={bar}
          items={(frame !== undefined && neighbours.value?.[list]) || []}
          columns={neighbourColumns}
          itemKey={({ id }) => id}
          onActivate={choose}
          empty={frame === undefined ? 'Choose a function or a frame.' : !neighbours.pending && `It has no ${list}.`}
        />
      )}
    </div>
  );
}
