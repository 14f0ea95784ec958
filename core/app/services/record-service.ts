import { existsSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, isAbsolute, join, resolve } from 'node:path';
import type { RecordOutcome, RecordRequest, RecordService, RecordSetup } from '../../base/protocol/record';
import type { ServiceContext } from '../session/host';
import { tracefsAccess } from '../../record/access';
import { RecorderProcess } from '../../record/recorder-process';
import { shellCommand, wakelineCommand } from '../../record/root-command';
import { causeOf } from '../../record/system-error';

function findProgram(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

function recordWords({ preset, events, seconds, stacks, flight }: RecordRequest, path: string): string[] {
  const { untilLatency, task, untilMarker, untilEvent, keep } = flight ?? {};
  const ofFlight = {
    'until-latency': untilLatency,
    task,
    'until-marker': untilMarker,
    'until-event': untilEvent,
    keep,
  };
  return [
    'record',
    ...(preset ? [`--preset=${preset}`] : []),
    ...events.map((event) => `--event=${event}`),
    ...(stacks ? ['--stacks'] : []),
    ...Object.entries(ofFlight).flatMap(([flag, value]) => (value ? [`--${flag}=${value}`] : [])),
    ...(seconds ? [`--duration=${seconds}`] : []),
    `--output=${path}`,
  ];
}

/** Named for the local time, such as trace-2031-05-17-140233.dat. */
function newPath(folder: string): string {
  const now = new Date();
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString();
  const stem = join(folder, `trace-${local.slice(0, 19).replace('T', '-').replaceAll(':', '')}`);
  let path = `${stem}.dat`;
  for (let count = 2; existsSync(path); count++) path = `${stem}-${count}.dat`;
  return path;
}

/** `script` is the bundle of the command line, and `defaultFolder` is where recordings go unless the user says. */
export function recordService(
  { session, emit, onDispose }: ServiceContext,
  script: string,
  defaultFolder: string,
): RecordService {
  let recorder: RecorderProcess | undefined;
  let isClosing = false;
  onDispose(async () => {
    isClosing = true;
    recorder?.stop();
    await recorder?.ended;
  });

  function setup(): RecordSetup {
    const found = tracefsAccess();
    if (found.state === 'absent') return { access: 'absent', reason: found.reason, folder: defaultFolder };
    const access = found.state === 'ready' ? 'ready' : findProgram('pkexec') ? 'pkexec' : 'sudo';
    return { access, folder: defaultFolder };
  }

  async function record(request: RecordRequest): Promise<RecordOutcome> {
    if (recorder) return { kind: 'failed', message: 'This window is recording already.' };
    const folder = resolve(homedir(), request.folder.replace(/^~(\/+|$)/, ''));
    try {
      mkdirSync(folder, { recursive: true });
    } catch (error) {
      return { kind: 'failed', message: `Cannot make the folder ${folder}: ${causeOf(error)}.` };
    }
    const path = newPath(folder);
    const command = [...wakelineCommand(script), ...recordWords(request, path)];
    const bySudo: RecordOutcome = { kind: 'needs-sudo', command: shellCommand(['sudo', ...command]), path };
    const { access } = setup();
    if (access === 'sudo') return bySudo;

    // The window's drawing is in the trace too, so it is given little to draw.
    let second = -1;
    recorder = new RecorderProcess(command, access === 'pkexec' ? findProgram('pkexec') : undefined, (progress) => {
      if (Math.floor(progress.seconds) > second) emit(progress);
      second = Math.floor(progress.seconds);
    });
    const ending = await recorder.ended;
    recorder = undefined;
    if (ending.kind === 'saved' && !isClosing) await session.open({ path: ending.result.path });
    return ending.kind === 'refused' ? bySudo : ending;
  }

  return { setup, record, stop: () => recorder?.stop() };
}
