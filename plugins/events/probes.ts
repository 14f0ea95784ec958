// A kprobe or a uprobe and its return probe, as one span under their task. The events keep their ticks.
import type { Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

/** A probe that has no return probe would otherwise pile up. */
const DEEPEST = 32;

/** By task and function: the calls that have not returned. */
const open = new Map<Process, Map<string, { from: number; probe: string }[]>>();

function callsOf(proj: Project, event: TraceEvent, place: unknown): [Process, { from: number; probe: string }[]] {
  const task = proj.generic_find_task(Math.max(event.common_pid, 0));
  if (!open.has(task)) open.set(task, new Map());
  const byFunction = open.get(task)!;
  if (!byFunction.has(String(place))) byFunction.set(String(place), []);
  return [task, byFunction.get(String(place))!];
}

export default {
  do_all_probes(proj, event) {
    const func = event.__probe_func;
    const [task, calls] = callsOf(proj, event, func ?? event.__probe_ip);
    if (func === undefined) {
      if (calls.push({ from: event.timestamp, probe: event.event }) > DEEPEST) calls.shift();
      return;
    }
    const call = calls.pop();
    if (call === undefined) return;
    const label = typeof func === 'string' && !func.startsWith('0x') ? func : call.probe;
    proj.generic_add_span(proj.generic_find_child(task, 'probes'), call.from, event.timestamp, { label });
  },

  do_lost_events() {
    open.clear();
  },
} satisfies Plugin;
