// Android's binder: each call as a span under its caller and under the thread that serves it, with arrows there and back.
import type { Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

const ONE_WAY = 1;

/** A transaction that has been sent and not yet received. */
interface Message {
  kind: 'call' | 'one-way call' | 'reply';
  sender: Process;
  time: number;
  code: number;
}

/** A call that a thread has made or is serving. Calls nest, as a server may call back into its caller's thread. */
interface Frame {
  id: number;
  role: 'caller' | 'server';
}

const underway = new Map<number, Message>();
const stacks = new Map<Process, Frame[]>();

const threadOf = (proj: Project, event: TraceEvent): Process => proj.generic_find_task(Math.max(event.common_pid, 0));
const rowOf = (proj: Project, thread: Process): Process => proj.generic_find_child(thread, 'binder');

function tick(proj: Project, event: TraceEvent, label: string): void {
  proj.generic_process_single_event(rowOf(proj, threadOf(proj, event)), event, { label });
}

/** Ends the thread's innermost frame if it has this role, and says whether it had. */
function leave(proj: Project, event: TraceEvent, role: Frame['role'], unseen: boolean): boolean {
  const thread = threadOf(proj, event);
  const stack = stacks.get(thread);
  if (stack?.at(-1)?.role !== role) return false;
  proj.generic_process_stop(rowOf(proj, thread), event, { id: stack.pop()!.id, unseen });
  return true;
}

function enter(proj: Project, event: TraceEvent, role: Frame['role'], label: string): void {
  const thread = threadOf(proj, event);
  const id = event.debug_id;
  // Roles alternate. Where they do not, the last call failed, which leaves no event, or its end was lost.
  leave(proj, event, role, true);
  if (!stacks.has(thread)) stacks.set(thread, []);
  stacks.get(thread)!.push({ id, role });
  proj.generic_process_start(rowOf(proj, thread), event, { id, label });
}

export default {
  additional_colors: { binder: '#cc79a7' },
  additional_ftrace_parsers: [
    [
      'binder_transaction',
      'transaction=%d dest_node=%d dest_proc=%d dest_thread=%d reply=%d flags=0x%x code=0x%x',
      ...['debug_id', 'target_node', 'to_proc', 'to_thread', 'reply', 'flags', 'code'],
    ],
    ['binder_transaction_received', 'transaction=%d', 'debug_id'],
  ],

  do_event_binder_transaction(proj, event) {
    const { code } = event;
    const kind = event.reply ? 'reply' : event.flags & ONE_WAY ? 'one-way call' : 'call';
    const label = `${kind} to pid ${event.to_proc}, code ${code}`;
    underway.set(event.debug_id, { kind, sender: threadOf(proj, event), time: event.timestamp, code });
    if (kind === 'call') return enter(proj, event, 'caller', label);
    leave(proj, event, 'caller', true);
    if (kind === 'one-way call') tick(proj, event, label);
    else if (!leave(proj, event, 'server', false)) tick(proj, event, 'reply to a call that began earlier');
  },

  do_event_binder_transaction_received(proj, event) {
    const message = underway.get(event.debug_id);
    if (message === undefined) return tick(proj, event, 'received what was sent earlier');
    underway.delete(event.debug_id);
    const { kind, sender, time, code } = message;
    const look = { label: `binder ${kind}`, color: 'binder' };
    proj.generic_add_link(rowOf(proj, sender), time, rowOf(proj, threadOf(proj, event)), event.timestamp, look);
    const label = `${kind} from ${sender.name}, code ${code}`;
    if (kind === 'call') enter(proj, event, 'server', label);
    else if (kind === 'one-way call') tick(proj, event, label);
    else if (!leave(proj, event, 'caller', false)) tick(proj, event, 'end of a call that began earlier');
  },
} satisfies Plugin;
