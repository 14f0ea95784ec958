import { memo, type NamedExoticComponent, type ReactNode } from 'react';
import { rowColor } from '../../../core/draw/colors';
import { describeContext, LEVEL_NAMES } from '../../../core/base/display/context';
import { formatCount } from '../../../core/base/display/numbers';
import type { ListedEvent } from '../../../core/base/protocol/events';
import type { Row } from '../../../core/base/protocol/trace';
import { useChartTheme } from '../../timeline/chart-theme';
import { goToLine, showOnTimeline } from './list-navigation';
import type { MenuSubject } from '../../shell/app/feature';
import { currentTrace } from '../../shell/app/trace-store';
import { openContextMenu } from '../../shell/commands/context-menu';

interface EventLineProps {
  id: string;
  event: ListedEvent;
  position: number;
  row: Row | undefined;
  time: string;
  columns: string;
  withContext: boolean;
  current: boolean;
  marked: boolean;
  sought: string;
}

function highlighted(text: string, sought: string): ReactNode {
  if (sought === '') return text;
  const literal = new RegExp(`(${sought.replace(/[^\w\s]/g, '\\$&')})`, 'i');
  return text.split(literal).map((part, index) => (index % 2 === 1 ? <mark key={index}>{part}</mark> : part));
}

async function subjectOf(
  { id, time, row, cpu, comm, pid, name, text }: ListedEvent,
  shownTime: string,
): Promise<MenuSubject> {
  const span = row === undefined ? undefined : await currentTrace()?.queries.spanAt({ row, time, tolerance: 1 });
  return { event: id, row, span, text: `${comm}-${pid} [${cpu}] ${shownTime}: ${name}: ${text}` };
}

export const EventLine: NamedExoticComponent<EventLineProps> = memo(function EventLine(props: EventLineProps) {
  const { event, position, row, sought } = props;
  const theme = useChartTheme();
  const { lost, context } = event;
  return (
    <div
      id={props.id}
      role="row"
      className={props.current ? 'event-line current' : 'event-line'}
      aria-rowindex={position + 2}
      aria-selected={props.marked}
      style={{ gridTemplateColumns: props.columns }}
      onClick={({ shiftKey }) => goToLine(position, shiftKey)}
      onContextMenu={(press) => {
        press.preventDefault();
        openContextMenu(press, subjectOf(event, props.time));
      }}
      onDoubleClick={() => showOnTimeline(event)}
    >
      <div role="gridcell">{props.time}</div>
      <div role="gridcell">{event.cpu < 0 ? '' : event.cpu}</div>
      <div role="gridcell" className={event.pid === 0 ? 'muted' : undefined}>
        <span className="color-dot" style={{ background: row?.kind === 'task' ? rowColor(row, theme) : undefined }} />
        {highlighted(event.comm, sought)}
      </div>
      <div role="gridcell">{highlighted(String(event.pid), sought)}</div>
      {props.withContext && (
        <div role="gridcell" title={context && describeContext(context)}>
          <span className="mono muted">{context?.flags}</span>{' '}
          {context?.level !== 'task' && context && LEVEL_NAMES[context.level]}
        </div>
      )}
      <div role="gridcell">{highlighted(event.name, sought)}</div>
      <div role="gridcell" className="mono">
        {lost && (
          <span className="event-lost">after {lost.count === undefined ? '' : `${formatCount(lost.count)} `}lost</span>
        )}
        {highlighted(event.text, sought)}
      </div>
    </div>
  );
});
