import type { CaughtWait } from './trace';

export const PRESET_NAMES = ['scheduling', 'power', 'io'] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

export const PRESET_DESCRIPTIONS: Record<PresetName, string> = {
  scheduling: 'Who ran, who waited and who woke whom, with interrupts, timers, work and locks',
  power: 'Scheduling, with clocks, suspend, runtime PM, regulators and temperatures',
  io: 'Scheduling, with block requests, writeback, journal commits and network packets',
};

export interface EventRequest {
  /** `name`, `system`, `system:name` or `system/name`, where `*` stands for any text. */
  pattern: string;
  /** In the kernel's filter language. */
  filter?: string;
}

/** What stops a flight recording, whichever comes first. */
export interface Until {
  /** A wait for a CPU that is longer. */
  latencyNs?: number;
  /** A regular expression for the names of the tasks whose waits count. */
  task?: string;
  /** A marker that contains it. */
  marker?: string;
  events: EventRequest[];
}

export const DEFAULT_KEEP_SECONDS = 3;
export const MAX_KEEP_SECONDS = 3600;

export interface FlightReport {
  /** Whether what it waited for happened. */
  caught: boolean;
  sentence: string;
  wait?: CaughtWait;
}

export interface RecordProgress {
  seconds: number;
  /** A flight recording writes nothing until it ends. */
  bytes?: number;
  /** For the window: what the recorder has said so far. */
  notes?: string[];
}

/** As `2:05:09`, for a recording that runs for hours. */
export function formatElapsed(seconds: number): string {
  const pad = (part: number): string => String(Math.floor(part) % 60).padStart(2, '0');
  return `${Math.floor(seconds / 3600)}:${pad(seconds / 60)}:${pad(seconds)}`;
}

export interface RecordResult {
  path: string;
  /** Not known for a recording that was cut short. */
  events?: number;
  bytes: number;
  lost: number;
  /** Why the recording ended before it was asked to. The file holds what came before. */
  cutShort?: string;
  flight?: FlightReport;
}

/** What a recorder that the window started prints, one on a line. */
export type RecorderMessage =
  { kind: 'note'; text: string } | ({ kind: 'progress' } & RecordProgress) | ({ kind: 'saved' } & RecordResult);

/** A week, which is well within what a timer can count. */
export const MAX_RECORD_SECONDS = 604_800;

export interface RecordRequest {
  preset?: PresetName;
  /** As `-e` takes them. */
  events: string[];
  /** Without it, until it is stopped. */
  seconds?: number;
  stacks?: boolean;
  /** Makes it a flight recording. The texts are as the options of these names take them. */
  flight?: { keep: string; untilLatency?: string; task?: string; untilMarker?: string; untilEvent?: string };
  folder: string;
}

export interface RecordSetup {
  /** `pkexec` and `sudo` say how root's rights would be had. */
  access: 'ready' | 'pkexec' | 'sudo' | 'absent';
  /** Why it is absent. */
  reason?: string;
  folder: string;
}

export type RecordOutcome =
  | { kind: 'saved'; result: RecordResult; notes: string[] }
  | { kind: 'cancelled' }
  | { kind: 'failed'; message: string }
  /** The user can run `command` in a terminal, which writes `path`. */
  | { kind: 'needs-sudo'; command: string; path: string };

/** Its events are a `RecordProgress` for each second. */
export interface RecordService {
  setup(): RecordSetup;
  /** Resolves when the recording has ended, and what was saved has begun to open. */
  record(request: RecordRequest): Promise<RecordOutcome>;
  stop(): void;
}
