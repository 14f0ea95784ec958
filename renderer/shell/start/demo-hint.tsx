import { X } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { parseTime } from '../../../core/base/display/time';
import type { Row } from '../../../core/base/protocol/trace';
import { useHost } from '../app/connection';
import { type OpenTrace, useTraceStore } from '../app/trace-store';
import { bringIntoSight } from '../../timeline/shown-rows';
import { Banner } from '../../shared/ui/banner';
import { Button, IconButton } from '../../shared/ui/button';
import { jumpTo } from '../../shared/view/navigation';

const IN_THE_STALL = '4.885';
const AROUND_NS = 50e6;

const audioRow = ({ rows }: OpenTrace): Row | undefined =>
  rows.find(({ kind, name }) => kind === 'task' && name === 'audio');

function showStall(trace: OpenTrace): void {
  const row = audioRow(trace);
  const time = parseTime(IN_THE_STALL, trace.info);
  if (row && time !== undefined)
    void jumpTo({ row: row.id, time, range: { from: time - AROUND_NS, to: time + AROUND_NS } });
}

export function DemoHint(): ReactElement | null {
  const { demoPath } = useHost();
  const { trace } = useTraceStore();
  const [dismissed, setDismissed] = useState<number>();
  const isDemo = trace?.request.path === demoPath;
  const audio = isDemo && trace.info.complete ? audioRow(trace)?.id : undefined;
  // In a small window, the row that the hint speaks of would be off the screen.
  useEffect(() => void (audio === undefined || bringIntoSight([audio])), [audio]);
  if (!isDemo || dismissed === trace.opening) return null;
  const actions = (
    <>
      <Button onClick={() => showStall(trace)}>Show Me</Button>
      <IconButton icon={X} label="Dismiss the hint" onClick={() => setDismissed(trace.opening)} />
    </>
  );
  return (
    <Banner actions={actions}>
      <strong>Why did audio stall?</strong> It should run every 10 ms. Find the long gap in its row, click in it, and
      read the answer under Details.
    </Banner>
  );
}
