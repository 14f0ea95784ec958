import { FilePlus2, LocateFixed, SlidersHorizontal, X } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { formatExactDuration } from '../../../core/base/display/time';
import type { Overlay, OverlayStatus } from '../../../core/base/protocol/import';
import type { Nanoseconds } from '../../../core/base/protocol/trace';
import { useSession } from '../../shell/app/connection';
import { baseName } from '../../shell/app/files';
import { useTrace } from '../../shell/app/trace-store';
import { runCommand } from '../../shell/commands/command-table';
import { Button, IconButton } from '../../shared/ui/button';
import { EmptyState } from '../../shared/ui/empty-state';
import { jumpTo } from '../../shared/view/navigation';
import { setOverlay } from '../../shared/view/view-store';
import { changeOverlay, editOverlay, removeOverlay, rootRow } from './import-actions';
import './import.css';
import { OffsetTrack } from './offset-track';
import { parseOffset } from './parse-offset';

function describeAlignment({ alignedBy, apart }: OverlayStatus, { align }: Overlay): string {
  const where = apart ? ' It lies outside the trace.' : '';
  if (alignedBy === 'clock') return `Its times are taken as the trace's.${where}`;
  if (alignedBy !== 'starts') return `Lined up by the ${alignedBy}.${where}`;
  return `The starts are aligned${align ? '' : ', as the two share no wall clock'}.${where}`;
}

interface AddedFileProps {
  index: number;
  /** As last asked for. */
  overlay: Overlay;
  /** As it is drawn now, with the offset that it has there. */
  drawn?: { status: OverlayStatus; offset: Nanoseconds };
}

function AddedFile({ index, overlay, drawn }: AddedFileProps): ReactElement {
  const trace = useTrace();
  const { info } = trace;
  const wanted = overlay.offsetNs ?? 0;
  /** What is being typed or dragged. It lapses when the offset that it began from has changed. */
  const [draft, setDraft] = useState<{ over: Nanoseconds; text: string }>();
  if (draft && draft.over !== wanted) setDraft(undefined);
  const spell = (offset: Nanoseconds): string => formatExactDuration(offset, info.unit);
  const text = draft?.text ?? spell(wanted);
  const offset = parseOffset(text, info.unit);
  const commit = (offsetNs: Nanoseconds | undefined): void => {
    if (offsetNs === wanted) setDraft(undefined);
    else if (offsetNs !== undefined) void changeOverlay(index, { offsetNs });
  };
  const name = drawn?.status.name ?? baseName(overlay.path);
  const { error, format, firstNs, lastNs } = drawn?.status ?? {};
  const unmoved = (ns: string): Nanoseconds => Number(BigInt(ns) - BigInt(info.originNs)) - (drawn?.offset ?? 0);
  const extent = firstNs && lastNs ? { from: unmoved(firstNs), to: unmoved(lastNs) } : undefined;
  const row = rootRow(trace, index)?.id;
  const [from, to] = [extent?.from, extent?.to].map((time) => (time ?? 0) + (offset ?? wanted));

  // Until the file has been read again, an outline shows where it will be.
  const moving = extent !== undefined && (offset ?? wanted) !== drawn?.offset;
  useEffect(() => {
    if (!moving || row === undefined) return;
    setOverlay('moved-file', { segments: [{ row, from, to, emphasis: true }] });
    return () => setOverlay('moved-file', undefined);
  }, [moving, row, from, to]);

  return (
    <li className="added-file" aria-label={name}>
      <div className="added-file-bar">
        <strong className="ellipsis" title={overlay.path}>
          {name}
        </strong>
        {format && <span className="badge">{format}</span>}
        <span className={error ? 'error-text' : 'muted'}>
          {error ?? (drawn ? describeAlignment(drawn.status, overlay) : 'Reading…')}
        </span>
        <span className="spacer" />
        <label>
          Align by
          <select
            value={overlay.align ?? ''}
            onChange={({ target }) =>
              void changeOverlay(index, { align: (target.value || undefined) as Overlay['align'] })
            }
          >
            <option value="">Wall clock, if known</option>
            <option value="starts">Starts</option>
            <option value="clock">The same clock</option>
          </select>
        </label>
        <label>
          Offset
          <input
            value={text}
            size={12}
            aria-invalid={offset === undefined}
            title="Such as 1.5 s or -20 ms"
            onChange={({ target }) => setDraft({ over: wanted, text: target.value })}
            onBlur={() => commit(offset ?? wanted)}
            onKeyDown={({ key }) => key === 'Enter' && commit(offset)}
          />
        </label>
        <Button icon={SlidersHorizontal} onClick={() => editOverlay(index)}>
          Options…
        </Button>
        <IconButton
          icon={LocateFixed}
          label={`Show ${name}`}
          disabled={!extent}
          onClick={() => jumpTo({ row, range: { from, to } })}
        />
        <IconButton icon={X} label={`Remove ${name}`} onClick={() => void removeOverlay(index)} />
      </div>
      {extent && (
        <OffsetTrack
          label={`Move ${name}`}
          extent={extent}
          offset={offset ?? wanted}
          onMove={(moved) => setDraft({ over: wanted, text: spell(moved) })}
          onDrop={commit}
        />
      )}
    </li>
  );
}

export function AddedFiles(): ReactElement {
  const { info, request } = useTrace();
  const overlays = useSession((state) => state.loading?.request ?? state.shown?.request)?.overlays ?? [];
  const add = (
    <Button icon={FilePlus2} onClick={() => runCommand('trace.add-file')}>
      Add File…
    </Button>
  );
  if (overlays.length === 0) {
    return (
      <EmptyState icon={FilePlus2} title="No files added">
        <p>Put the output of vmstat, iostat or perf stat, a CSV file, a log or another trace on this timeline.</p>
        <p className="added-files-add">{add}</p>
      </EmptyState>
    );
  }
  return (
    <div className="pane-scroll">
      <ul className="added-files">
        {overlays.map((overlay, index) => {
          const status = info.overlays?.[index];
          const offset = request.overlays?.[index]?.offsetNs ?? 0;
          const drawn = status?.path === overlay.path ? { status, offset } : undefined;
          return <AddedFile key={`${index} ${overlay.path}`} index={index} overlay={overlay} drawn={drawn} />;
        })}
        <li>{add}</li>
      </ul>
    </div>
  );
}
