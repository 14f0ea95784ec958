import type { Warning } from '../../base/protocol/trace';

const MOST_EXAMPLES = 100;
const MOST_OF_A_KIND = 200;

/** Collects warnings, counting those that repeat. */
export class Warnings {
  private readonly byKind = new Map<string, Map<string, Warning>>();

  readonly add = (kind: string, message: string, example?: string): void => {
    let byMessage = this.byKind.get(kind);
    if (byMessage === undefined) this.byKind.set(kind, (byMessage = new Map()));
    if (byMessage.size >= MOST_OF_A_KIND && !byMessage.has(message)) {
      [message, example] = ['There are more warnings of this kind.', message];
    }
    let warning = byMessage.get(message);
    if (warning === undefined) byMessage.set(message, (warning = { kind, count: 0, message, examples: [] }));
    warning.count++;
    if (example !== undefined && warning.examples.length < MOST_EXAMPLES) warning.examples.push(example);
  };

  list(): Warning[] {
    return [...this.byKind.values()].flatMap((byMessage) => [...byMessage.values()]);
  }
}
