import { useSession } from '../../shell/app/connection';
import { useTrace } from '../../shell/app/trace-store';

export interface Problem {
  severity: 'error' | 'warning';
  message: string;
  /** A plugin's file and line, or the kind of warning. */
  source: string;
  count: number;
  /** The user's own file that it is in. */
  file?: string;
  /** Lines or events of the trace. */
  examples: string[];
}

export function useProblems(): Problem[] {
  const { plugins, warnings } = useTrace().info;
  const notices = useSession((state) => state.notices) ?? [];
  const faults = plugins.flatMap(({ errors, builtin }) => errors.map((fault) => ({ ...fault, builtin })));
  return [
    ...faults.map(({ message, file, line, event, count, builtin }): Problem => {
      const source = line === undefined ? file : `${file}:${line}`;
      return {
        severity: 'error',
        message,
        source,
        count,
        file: builtin ? undefined : file,
        examples: event ? [event] : [],
      };
    }),
    ...warnings
      // A plugin's faults are among the warnings too, for the command line.
      .filter(({ kind }) => kind !== 'plugin-error')
      .map(({ kind, ...warning }): Problem => ({ severity: 'warning', source: kind, ...warning })),
    ...notices.map((message): Problem => ({
      severity: 'warning',
      message,
      source: 'settings',
      count: 1,
      examples: [],
    })),
  ];
}
