import { kernelTime } from './trace-clock';

/** A marker, or a line of trace_printk. */
export interface Message {
  cpu: number;
  pid: number;
  /** As the text shows them, such as `d.h1.`. */
  flags: string;
  /** The kernel function that wrote it. */
  from: string;
  text: string;
  time: number;
  /** How far `time` may be off. */
  error: number;
}

type MessageLine = Omit<Message, 'time' | 'error'> & { stamp: bigint };

const EVENT = /^.{0,20}-(\d+) +(?:\([-\d ]+\) +)?\[(\d+)\] +(?:([\w.]{4,7}) +)?(\d+\.\d{6}): /;
const MESSAGE = /^([\w.]+)(?:\+0x\w+\/0x\w+)?(?: \[\w+\])?(?: <\w+>)?: (.*)/s;
const REMARK = /^(##### CPU \d+ buffer started|CPU:\d+ \[LOST )/;

/** Picks the messages out of the text of `trace`, each only once however often that is read. */
export class MessageLines {
  private readonly eventNames: Set<string>;
  /** For each CPU, the last message's stamp, and how many messages had that very stamp. */
  private readonly seen = new Map<number, { stamp: bigint; count: number }>();

  /** `events` are the kernel's, whose lines look like messages. */
  constructor(
    events: string[],
    private readonly since: bigint,
  ) {
    this.eventNames = new Set(events.map((event) => event.split(':')[1]));
  }

  newIn(text: string): MessageLine[] {
    const repeats = new Map([...this.seen].map(([cpu, last]) => [cpu, { ...last }]));
    const found: MessageLine[] = [];
    let open: MessageLine | undefined;
    for (const line of text.replace(/\n$/, '').split('\n')) {
      const head = EVENT.exec(line);
      if (!head) {
        if (open && !REMARK.test(line)) open.text += `\n${line}`;
        continue;
      }
      open = undefined;
      const [cpu, stamp] = [Number(head[2]), kernelTime(head[4])];
      const repeat = repeats.get(cpu);
      const last = this.seen.get(cpu);
      // An event that comes during the reading can show its page's old time. The next reading has it right.
      if (stamp < (last?.stamp ?? this.since)) continue;
      const body = MESSAGE.exec(line.slice(head[0].length));
      if (!body || this.eventNames.has(body[1]) || (stamp === repeat?.stamp && repeat.count-- > 0)) continue;
      this.seen.set(cpu, { stamp, count: stamp === last?.stamp ? last.count + 1 : 1 });
      found.push((open = { cpu, pid: Number(head[1]), flags: head[3] ?? '', from: body[1], text: body[2], stamp }));
    }
    return found;
  }
}
