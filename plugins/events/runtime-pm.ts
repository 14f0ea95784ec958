// Runtime power management: each device's state, and under it its callbacks and its usage count.
import type { FtraceParser, Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

/** By the kernel's enum rpm_status. */
const STATUSES = ['active', 'resuming', 'suspended', 'suspending'];
const RPM_ASYNC = 1;
const RPM_AUTO = 8;

interface Device {
  row: Process;
  state?: string;
  /** The calls that have not returned, innermost last. Several tasks may be in one at once. */
  calls: { id: string; by: string; name: string; flags: number }[];
}

const devices = new Map<string, Device>();
/** The disabled devices that are in a call. */
const refused = new Set<string>();
let sawStatus = false;

function deviceNamed(proj: Project, name: string): Device {
  let device = devices.get(name);
  if (device === undefined) {
    device = { row: proj.generic_find_process(0, `rpm ${name}`, 'runtime_pm'), calls: [] };
    devices.set(name, device);
  }
  return device;
}

/** A suspended device is a gap after a tick. */
function setState(proj: Project, event: TraceEvent, device: Device, state: string): void {
  if (state === device.state) return;
  device.state = state;
  proj.generic_process_stop(device.row, event);
  const color = state === 'active' ? 'rpm_active' : state === 'autosuspend' ? 'rpm_autosuspend' : 'rpm_changing';
  if (state === 'suspended') proj.generic_process_single_event(device.row, event, { label: state });
  else proj.generic_process_start(device.row, event, { label: state, color });
}

function setUsage(proj: Project, event: TraceEvent, { row }: Device, count: number): void {
  proj.generic_add_sample(proj.generic_find_series('usage count', { parent: row }), event.timestamp, count);
}

/** Pid 0 is another task on each CPU. */
const contextOf = (event: TraceEvent): string => String(event.common_pid || `CPU ${event.common_cpu}`);

/** A system suspend touches every device, and hundreds have runtime PM switched off. They share a row of ticks. */
function drawIfDisabled(proj: Project, event: TraceEvent, isDisabled: boolean): boolean {
  if (!isDisabled || devices.has(String(event.name))) return false;
  const row = proj.generic_find_process(0, 'rpm disabled', 'runtime_pm');
  proj.generic_process_single_event(row, event, { label: `${event.name} ${event.event}` });
  return true;
}

function enter(proj: Project, event: TraceEvent): void {
  if (drawIfDisabled(proj, event, event.disable_depth > 0)) return void refused.add(String(event.name));
  const device = deviceNamed(proj, String(event.name));
  const row = proj.generic_find_child(device.row, 'callbacks');
  const [by, name] = [contextOf(event), event.event];
  const id = `${by} ${name}`;
  proj.generic_process_stop(row, event, { id, unseen: true });
  proj.generic_process_start(row, event, { id, label: name });
  device.calls = [...device.calls.filter((call) => call.id !== id), { id, by, name, flags: event.flags }];
  setUsage(proj, event, device, event.usage_count);
}

/** What a call's result proves. 1 says that the device was in that state already, and 0 that the request was taken. */
function stateAfter(name: string, flags: number, result: number): string | undefined {
  if (name === 'rpm_idle' || result < 0 || (result === 0 && flags & RPM_ASYNC)) return undefined;
  if (name === 'rpm_resume') return 'active';
  if (result === 1 || !(flags & RPM_AUTO)) return 'suspended';
  // It has suspended, or only set the timer for that. Without rpm_status the trace does not say which.
  return sawStatus ? undefined : 'autosuspend';
}

const callParser = (event: string): FtraceParser => [
  event,
  '%s flags-%x cnt-%-2d dep-%-2d auto-%-1d p-%-1d irq-%-1d child-%d',
  ...['name', 'flags', 'usage_count', 'disable_depth', 'runtime_auto', 'request_pending', 'irq_safe', 'child_count'],
];

export default {
  additional_colors: {
    runtime_pm_bg: '#f3dfe6',
    rpm_active: '#009e73',
    rpm_changing: '#e69f00',
    rpm_autosuspend: '#a9b4bf',
  },
  additional_process_types: { runtime_pm: 'power' },
  additional_ftrace_parsers: [
    ...['rpm_resume', 'rpm_suspend', 'rpm_idle', 'rpm_usage'].map(callParser),
    // From `trace-cmd report -R`, whose flags are hex without a 0x, and which the pattern below would misread.
    ['rpm_resume', 'name=%s flags=%x', 'name', 'flags'],
    ['rpm_suspend', 'name=%s flags=%x', 'name', 'flags'],
    ['rpm_return_int', 'name=%s ip=%pS ret=%d', 'name', 'ip', 'ret'],
    // Not %pS, as a device's name may hold colons too.
    ['rpm_return_int', '%s:%s ret=%d', ['ip', (symbol) => symbol.split('+')[0]], 'name', 'ret'],
    ['rpm_status', '%s status=RPM_%s', 'name', ['status', (name) => STATUSES.indexOf(name.toLowerCase())]],
    ['runtime_pm_status', 'driver=%s dev=%s status=%s', 'driver', 'dev', 'status'],
    ['runtime_pm_usage', 'driver=%s dev=%s usage=%d', 'driver', 'dev', 'usage'],
  ],

  do_event_rpm_resume: enter,
  do_event_rpm_suspend: enter,
  do_event_rpm_idle: enter,

  do_event_rpm_return_int(proj, event) {
    if (drawIfDisabled(proj, event, refused.delete(String(event.name)))) return;
    const device = deviceNamed(proj, String(event.name));
    const row = proj.generic_find_child(device.row, 'callbacks');
    const call = device.calls.findLast(({ by }) => by === contextOf(event));
    if (call === undefined) return proj.generic_process_single_event(row, event, { label: `returns ${event.ret}` });
    device.calls = device.calls.filter((other) => other !== call);
    proj.generic_process_stop(row, event, { id: call.id });
    const state = stateAfter(call.name, call.flags, event.ret);
    if (state !== undefined) setState(proj, event, device, state);
  },

  do_event_rpm_usage(proj, event) {
    if (drawIfDisabled(proj, event, event.disable_depth > 0)) return;
    setUsage(proj, event, deviceNamed(proj, String(event.name)), event.usage_count);
  },

  do_event_rpm_status(proj, event) {
    sawStatus = true;
    setState(proj, event, deviceNamed(proj, String(event.name)), STATUSES[event.status] ?? 'invalid');
  },

  // These two come from patches that are older than the kernel's own events.
  do_event_runtime_pm_status(proj, event) {
    setState(proj, event, deviceNamed(proj, `${event.driver} ${event.dev}`), String(event.status).toLowerCase());
  },

  do_event_runtime_pm_usage(proj, event) {
    setUsage(proj, event, deviceNamed(proj, `${event.driver} ${event.dev}`), event.usage);
  },
} satisfies Plugin;
