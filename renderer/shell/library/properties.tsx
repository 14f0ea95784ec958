import { Fragment, type ReactElement, useState } from 'react';
import { formatCount } from '../../../core/base/display/numbers';
import { describeTime, formatDuration } from '../../../core/base/display/time';
import type { TraceFacts } from '../../../core/base/protocol/library';
import type { TraceInfo } from '../../../core/base/protocol/trace';
import { baseName } from '../app/files';
import { Confirm } from '../../shared/ui/confirm';
import { closeDialog, Dialog } from '../../shared/ui/dialog';
import { Field } from '../../shared/ui/field';
import { library, useLibrary } from './library-store';

type Fact = [label: string, value: string | undefined];

function listFacts({ format, kernel, cpus, events, durationNs, unit }: TraceFacts): Fact[] {
  return [
    ['Format', format],
    ['Kernel', kernel],
    ['CPUs', formatCount(cpus)],
    ['Events', formatCount(events)],
    ['Duration', formatDuration(durationNs, unit)],
  ];
}

function startedAt({ wallClockOffsetNs, originNs }: TraceInfo): string | undefined {
  if (wallClockOffsetNs === undefined) return undefined;
  const date = new Date(Number(BigInt(wallClockOffsetNs) + BigInt(originNs)) / 1e6);
  return date.toJSON()?.replace('T', ' ').replace('Z', ' UTC');
}

function listInfo(info: TraceInfo): Fact[] {
  const { from, to } = info.ownRange;
  return [
    ...listFacts({ ...info, durationNs: to - from }),
    ['Range', `${describeTime(from, info)} to ${describeTime(to, info)}`],
    ['Clock', info.clock],
    ['Recorded', startedAt(info)],
    ...Object.entries(info.more ?? {}),
  ];
}

/** Of the open trace, with its `info`, or of one in the library. */
export function Properties({ path, info }: { path: string; info?: TraceInfo }): ReactElement {
  const entry = useLibrary(({ entries }) => entries?.find((other) => other.path === path));
  const [edits, setEdits] = useState({});
  const label = { alias: entry?.alias ?? '', note: entry?.note ?? '', ...edits };
  const facts: Fact[] = [['File', path], ...(info ? listInfo(info) : entry?.facts ? listFacts(entry.facts) : [])];
  const save = async (): Promise<void> => {
    await library.label(path, { alias: label.alias.trim(), note: label.note.trim() });
    closeDialog();
  };
  const actions = <Confirm>Save</Confirm>;
  return (
    <Dialog title="Properties" width={520} onSubmit={save} actions={entry && actions}>
      <dl className="facts">
        {facts.map(
          ([name, value], index) =>
            value && (
              <Fragment key={index}>
                <dt>{name}</dt>
                <dd>{value}</dd>
              </Fragment>
            ),
        )}
      </dl>
      {entry && (
        <>
          <Field label="Alias">
            <input
              value={label.alias}
              placeholder={baseName(path)}
              onChange={({ target }) => setEdits({ ...label, alias: target.value })}
            />
          </Field>
          <Field label="Note">
            <textarea
              rows={3}
              value={label.note}
              onChange={({ target }) => setEdits({ ...label, note: target.value })}
            />
          </Field>
        </>
      )}
    </Dialog>
  );
}
