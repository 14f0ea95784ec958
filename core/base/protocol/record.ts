export const PRESET_NAMES = ['scheduling', 'power', 'io'] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

export const PRESET_DESCRIPTIONS: Record<PresetName, string> = {
  scheduling: 'Who ran, who waited and who woke whom, with interrupts, timers and work',
  power: 'Scheduling, with clocks, suspend, runtime PM, regulators and temperatures',
  io: 'Scheduling, with block requests, writeback, journal commits and network packets',
};

export interface RecordProgress {
  seconds: number;
  bytes: number;
}

export interface RecordResult {
  path: string;
  /** Not known for a recording that was cut short. */
  events?: number;
  bytes: number;
  lost: number;
  /** Why the recording ended before it was asked to. The file holds what came before. */
  cutShort?: string;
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
