import { create } from 'zustand';

export const TOPICS = {
  tasks: 'Tasks',
  processes: 'Processes',
  spans: 'Spans',
  irqs: 'IRQs',
  cpus: 'CPUs',
  idle: 'Idle states',
  frequency: 'Frequencies',
  events: 'Event types',
};

interface StatisticsChoices {
  /** The default is the first that the trace has figures for. */
  topic?: keyof typeof TOPICS;
  /** For the names of spans. */
  pattern: string;
  unnumbered?: boolean;
  /** The name of the spans whose cases are shown. The default is all that are listed. */
  name?: string;
  /** The histogram's bar whose cases are shown. */
  bin?: number;
}

export const NO_CHOICES: StatisticsChoices = { pattern: '', name: undefined, bin: undefined };

export const useStatistics = create<StatisticsChoices>(() => NO_CHOICES);
