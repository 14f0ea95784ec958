// Jobs of the kernel's GPU scheduler, queued and running on each ring, and tasks' waits for fences.
import type { FtraceParser, Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

/** Past this many in a row, the oldest one's next event is taken to be missing from the trace. */
const MOST_OPEN = 256;

interface Job {
  row: Process;
  /** The name of the task that queued it. */
  label: string;
}

/** By fence. */
const jobs = new Map<string, Job>();
/** The fences of the jobs in each row, oldest first. */
const open = new Map<Process, Set<string>>();
let firstDevice: string | undefined;

/** Older kernels know a job by its fence's address. */
const fenceOf = (event: TraceEvent): string =>
  event.fence_context === undefined ? event.fence : `${event.fence_context}:${event.fence_seqno}`;

function ringOf(proj: Project, { name, dev }: TraceEvent): Process {
  if (name === undefined) return proj.generic_find_process(0, 'GPU', 'gpu');
  firstDevice ??= dev;
  return proj.generic_find_process(0, dev === firstDevice ? `GPU ${name}` : `GPU ${name} of ${dev}`, 'gpu');
}

function end(proj: Project, event: TraceEvent, id: string, seen: (row: Process) => boolean): Job | undefined {
  const job = jobs.get(id);
  if (job === undefined) return undefined;
  jobs.delete(id);
  open.get(job.row)!.delete(id);
  proj.generic_process_stop(job.row, event, { id, unseen: !seen(job.row) });
  return job;
}

function begin(proj: Project, event: TraceEvent, id: string, job: Job): void {
  const fences = open.get(job.row) ?? new Set();
  if (fences.size >= MOST_OPEN) end(proj, event, fences.values().next().value!, never);
  open.set(job.row, fences.add(id));
  jobs.set(id, job);
  proj.generic_process_start(job.row, event, { id, label: job.label });
}

const never = (): boolean => false;
const isQueue = (row: Process): boolean => row.name === 'queued';

function queue(proj: Project, event: TraceEvent): void {
  const id = fenceOf(event);
  const row = proj.generic_find_child(ringOf(proj, event), 'queued');
  const task = proj.current_process(event.common_cpu);
  end(proj, event, id, never);
  begin(proj, event, id, { row, label: task.name });
  proj.generic_add_link(task, event.timestamp, row, event.timestamp, { label: 'GPU job', color: 'gpu' });
}

function run(proj: Project, event: TraceEvent): void {
  const id = fenceOf(event);
  const queued = end(proj, event, id, isQueue);
  begin(proj, event, id, { row: ringOf(proj, event), label: queued && isQueue(queued.row) ? queued.label : 'job' });
}

function done(proj: Project, event: TraceEvent): void {
  if (end(proj, event, fenceOf(event), (row) => !isQueue(row))) return;
  const label = 'end of a job that began earlier';
  proj.generic_process_single_event(proj.generic_find_process(0, 'GPU', 'gpu'), event, { label });
}

const waitsOf = (proj: Project, event: TraceEvent): Process =>
  proj.generic_find_child(proj.generic_find_task(Math.max(event.common_pid, 0)), 'fence waits');

function startWait(proj: Project, event: TraceEvent): void {
  const row = waitsOf(proj, event);
  proj.generic_process_stop(row, event, { unseen: true });
  proj.generic_process_start(row, event, { label: `fence of ${event.timeline}` });
}

function endWait(proj: Project, event: TraceEvent): void {
  const row = waitsOf(proj, event);
  if (proj.generic_process_stop(row, event) === undefined)
    proj.generic_process_single_event(row, event, { label: 'end of a wait that began earlier' });
}

const RING = 'ring=%s, job count:%u, hw job count:%d';
const RING_FIELDS = ['name', 'job_count', 'hw_job_count'];
const FENCE = ['fence_context', 'fence_seqno'];

export default {
  additional_colors: { gpu: '#009e73', gpu_bg: '#d5efe6' },
  additional_process_types: { gpu: 'misc' },
  additional_ftrace_parsers: [
    ...['drm_sched_job', 'drm_run_job'].map((event): FtraceParser => [
      event,
      `entity=%p, id=%llu, fence=%p, ${RING}`,
      'entity',
      'id',
      'fence',
      ...RING_FIELDS,
    ]),
    ...['drm_sched_job_queue', 'drm_sched_job_run'].map((event): FtraceParser => [
      event,
      `dev=%s, fence=%llu:%llu, ${RING}, client_id:%llu`,
      ...['dev', ...FENCE, ...RING_FIELDS, 'client_id'],
    ]),
    ['drm_sched_process_job', 'fence=%p signaled', 'fence'],
    ['drm_sched_job_done', 'fence=%llu:%llu signaled', ...FENCE],
  ],

  do_event_drm_sched_job: queue,
  do_event_drm_sched_job_queue: queue,
  do_event_drm_run_job: run,
  do_event_drm_sched_job_run: run,
  do_event_drm_sched_process_job: done,
  do_event_drm_sched_job_done: done,
  do_event_dma_fence_wait_start: startWait,
  do_event_fence_wait_start: startWait,
  do_event_dma_fence_wait_end: endWait,
  do_event_fence_wait_end: endWait,
} satisfies Plugin;
