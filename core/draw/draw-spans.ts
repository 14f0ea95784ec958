import { formatDuration } from '../base/display/time';
import type { LaneSlice } from '../base/protocol/timeline';
import { EDGE, State, STATE_MASK } from '../base/protocol/trace';
import type { ChartTheme } from './colors';
import { NARROW } from './time-scale';
import { paintOf, type LanePaints, type Paint } from './lane-paints';
import type { Scene } from './scene';
import { fitText, type Box, type Surface } from './surface';

const LEAST_LABELLED = { width: 22, height: 12 };
const LABEL_INSET = 4;

/** What a state is called in a label, a tooltip or the legend. */
export const STATE_NAMES: Readonly<Record<State, string>> = {
  [State.None]: 'asleep',
  [State.Running]: 'running',
  [State.Interrupted]: 'interrupted',
  [State.Woken]: 'waiting for a CPU',
  [State.Preempted]: 'preempted',
  [State.Blocked]: 'blocked',
  [State.Lost]: 'events lost',
  [State.Unknown]: 'unknown',
};

function stateColor(state: number, { states }: ChartTheme): string {
  if (state === State.Interrupted) return states.interrupted;
  return state === State.Blocked ? states.blocked : state === State.Lost ? states.lost : states.waiting;
}

/** States differ in shape as well as in colour: a bar above is an interrupt, below a wait, and on both sides a block. */
export function drawSpanShape(surface: Surface, box: Box, state: number, own: Paint, theme: ChartTheme): void {
  const { x, y, width, height } = box;
  const kind = state & STATE_MASK;
  const bar = Math.max(1, Math.round(height / 5));
  if (kind === State.Running) {
    surface.rect(x, y, width, height, own.color);
    if (state & EDGE) surface.hatch(x, y, width, height, own.pale);
    return;
  }
  const color = stateColor(kind, theme);
  surface.rect(x, y, width, height, paintOf(color, theme).pale);
  if (state & EDGE || kind === State.Lost) surface.hatch(x, y, width, height, color);
  if (kind === State.Interrupted) {
    surface.rect(x, y, width, bar, color);
  } else if (kind === State.Blocked) {
    const thin = Math.max(1, bar - 1);
    surface.rect(x, y, width, thin, color);
    surface.rect(x, y + height - thin, width, thin, color);
  } else if (kind !== State.Lost) {
    surface.rect(x, y + height - bar, width, bar, color);
  }
}

const showsStates = (lane: LaneSlice, { row }: LanePaints): boolean => row.kind === 'task' && lane.lane === 0;

/** The last of the spans from `first` on that are one stretch of a task on a CPU, cut only by narrow interrupts. */
function lastOfRun({ times, states }: LaneSlice, first: number, narrowNs: number): number {
  let last = first;
  for (let next = first + 1; next < states.length && times[2 * next] - times[2 * last + 1] < narrowNs; next++) {
    if (states[next] === State.Running) last = next;
    else if (states[next] !== State.Interrupted) break;
  }
  return last;
}

/** Writes names in the spans that have room. */
export function drawLabels(surface: Surface, scene: Scene, lane: LaneSlice, paints: LanePaints, band: Box): void {
  if (band.height < LEAST_LABELLED.height || lane.role !== 'spans') return;
  const { scale, theme, labelFrom = -Infinity } = scene;
  const { times, states, styles } = lane;
  const middle = band.y + band.height / 2;
  const isTask = showsStates(lane, paints);
  for (let span = 0, last: number; span < states.length; span = last + 1) {
    last = isTask && states[span] === State.Running ? lastOfRun(lane, span, 2 * NARROW * scale.nsPerPixel) : span;
    const start = times[2 * span] < labelFrom && times[2 * last + 1] > labelFrom ? labelFrom : times[2 * span];
    const left = Math.max(scale.sharpX(start), scale.left);
    const room = Math.min(scale.x(times[2 * last + 1]), scale.right) - left - 2 * LABEL_INSET;
    const state = (states[span] & STATE_MASK) as State;
    if (room < LEAST_LABELLED.width || state === State.None || state === State.Unknown) continue;
    const own = paints.paint(styles[span]);
    const running = state === State.Running;
    const name = running ? paints.label(styles[span]) : STATE_NAMES[state];
    // Neither a hatched span nor a run has a length to tell.
    const plain = last === span && (states[span] & EDGE) === 0 && state !== State.Lost;
    const length = plain && room > 80 && formatDuration(times[2 * span + 1] - times[2 * span], scene.clock.unit, 3);
    const long = length ? `${name} · ${length}` : name;
    const text = surface.measure(long) <= room ? long : fitText(surface, name, room);
    if (!text) continue;
    const backed = (states[span] & EDGE) !== 0 || state === State.Lost;
    if (backed)
      surface.rect(
        left + 2,
        middle - 6,
        surface.measure(text) + 4,
        12,
        running ? own.color : paintOf(stateColor(state, theme), theme).pale,
      );
    const lift = state === State.Woken || state === State.Preempted ? 1 : state === State.Interrupted ? -1 : 0;
    surface.text(text, left + LABEL_INSET, middle - lift, { color: running ? own.ink : theme.text });
  }
}

/** Draws the spans of a lane that are wide enough to be seen by themselves. */
export function drawSpans(surface: Surface, scene: Scene, lane: LaneSlice, paints: LanePaints, band: Box): void {
  const { scale, theme } = scene;
  const { times, states, styles } = lane;

  // What parts two runs of a task is a state of its own, and on a CPU a pale line would read as idle.
  const parted = paints.row.kind !== 'cpu' && !showsStates(lane, paints);
  const box = { ...band };
  for (let span = 0; span < states.length; span++) {
    const from = times[2 * span];
    const to = times[2 * span + 1];
    const state = states[span] & STATE_MASK;
    if (to <= scale.range.from || from >= scale.range.to) continue;
    if (state === State.None || state === State.Unknown) continue;
    const own = paints.paint(styles[span]);
    box.x = scale.sharpX(from);
    const touchesNext = times[2 * span + 2] - to < scale.nsPerPixel;
    box.width = scale.sharpX(touchesNext ? times[2 * span + 2] : to) - box.x;
    drawSpanShape(surface, box, states[span], own, theme);
    if (touchesNext && parted && states[span + 1] === states[span] && paints.paint(styles[span + 1]) === own) {
      surface.rect(box.x + box.width - 1, box.y, 1, box.height, own.pale);
    }
  }
}
