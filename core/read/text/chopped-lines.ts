import type { FtraceParser } from 'wakeline/plugin';
import { defineLineType } from './define-line-type';
import type { LineType } from './line-head';
import type { TextEventType } from './text-event-type';
import type { TextSpan } from './text-span';

/** After this many lines that fit no pattern and are whole, a type is taken to have several forms. */
const PATIENCE = 200;

interface Watched {
  type: TextEventType;
  /** Whether the kernel that wrote the trace is known to print all fields of a pattern. */
  seenWhole: boolean;
  patience: number;
}

/** Notices events whose lines lack their end, by the fields that others of their type have. */
export class ChoppedLines {
  /** By `TypeId`: whether its lines that fit no pattern are worth a look. */
  readonly suspects: boolean[] = [];
  private readonly watched = new Map<LineType, Watched>();

  constructor(
    private readonly span: TextSpan,
    private readonly parsers: readonly FtraceParser[],
  ) {}

  /** For the text that the span stands on. */
  isChopped(line: LineType): boolean {
    const watched = this.watched.get(line) ?? this.watch(line);
    if (watched.patience === 0) return false;
    if (watched.type.matchesWhole()) watched.seenWhole = true;
    else if (watched.seenWhole && watched.type.isCutShort()) return true;
    else if (--watched.patience === 0 && line.id >= 0) this.suspects[line.id] = false;
    return false;
  }

  /** The type that was made to look at a line, if one was, as compiling its patterns takes a while. */
  typeOf(line: LineType): TextEventType | undefined {
    return this.watched.get(line)?.type;
  }

  /** Call it when a type has got its id. */
  note(line: LineType): void {
    this.suspects[line.id] = this.watched.get(line)?.seenWhole ?? false;
  }

  private watch(line: LineType): Watched {
    const type = defineLineType(line, this.span, this.parsers);
    // Every kernel prints all of a switch.
    const watched = { type, seenWhole: line.name === 'sched_switch', patience: PATIENCE };
    this.watched.set(line, watched);
    return watched;
  }
}
