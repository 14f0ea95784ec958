import type { Subject } from '../../base/protocol/compare';

const KEPT_NAMES = 64;

/** A name without the numbers that tell a pool's members apart, or that differ from run to run. */
export function poolOf(name: string): string {
  // A kworker's name may also hold its priority and its last workqueue, and a binder thread counts in hex.
  const family = /^(kworker\/|(?:Hw)?[Bb]inder[:_])/.exec(name);
  return family ? `${family[1]}*` : name.replace(/0x[\da-f]+|\d+/gi, '*');
}

export function addName({ names }: Subject, name: string): void {
  if (names.length < KEPT_NAMES && !names.includes(name)) names.push(name);
}

/** The same thing in both traces. Either side may lack it. */
export interface Match<Kind extends Subject> {
  pool: string;
  /** Its own name if it has only one, and else the pool's. */
  name: string;
  names: string[];
  owner: string | undefined;
  before: Kind | undefined;
  after: Kind | undefined;
}

function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

/** Namesakes are kept apart by their owners only if both traces tell all of those. */
export function matchSubjects<Kind extends Subject & { kind?: string }>(
  before: Kind[],
  after: Kind[],
  join: (subjects: Kind[]) => Kind,
): Match<Kind>[] {
  const all = [before, after].flatMap((subjects, side) => subjects.map((subject) => ({ ...subject, side })));
  return groupBy(all, ({ kind, pool }) => `${kind} ${pool}`).flatMap((namesakes) => {
    const byOwner = namesakes.every(({ owner }) => owner !== undefined);
    return groupBy(namesakes, ({ owner }) => (byOwner ? owner! : '')).map((group) => {
      const [{ pool, owner }] = group;
      const names = [...new Set(group.flatMap((subject) => subject.names))];
      const side = (wanted: number): Kind | undefined => {
        const subjects = group.filter((subject) => subject.side === wanted);
        return subjects.length > 1 ? join(subjects) : subjects[0];
      };
      return {
        pool,
        name: names.length === 1 ? names[0] : pool,
        names,
        owner: byOwner && owner !== pool ? owner : undefined,
        before: side(0),
        after: side(1),
      };
    });
  });
}
