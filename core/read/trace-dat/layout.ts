import type { TracingData } from '../event-format/tracing-data';
import type { Codec } from './codec';
import type { Options } from './options';

/** Where one CPU's pages of one instance are. */
export interface CpuData {
  readonly cpu: number;
  readonly offset: number;
  readonly size: number;
}

/** One ring buffer: the top one, whose name is empty, or an instance's. */
export interface Instance {
  readonly name: string;
  readonly clock: string | undefined;
  readonly pageSize: number;
  readonly compressed: boolean;
  readonly cpus: readonly CpuData[];
}

/** What the headers of a trace.dat say, in either version. */
export interface Layout {
  readonly version: string;
  readonly data: TracingData;
  readonly options: Options;
  readonly codec: Codec | undefined;
  readonly instances: readonly Instance[];
  /** The latency tracers are saved as the kernel's text, in place of pages. */
  readonly text?: { readonly offset: number; readonly size: number; readonly compressed: boolean };
}

/** Damage that reading goes on after. The message is a sentence, and the example says where. */
export type Complaint = [message: string, example: string];
export type Complain = (...complaint: Complaint) => void;
