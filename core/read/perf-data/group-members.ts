// In a group such as `{a,b}:S`, only the leader is sampled, and each of its samples holds the counts of all members.
import type { Attribute } from './attribute';
import type { Attributes } from './attributes';
import type { RecordType } from './record-types';

/** Places from here on are numbers of members' samples. */
export const FIRST_MEMBER = 2 ** 52;

/** As perf does, it gives a member a sample wherever its count has grown, with the growth as its period. */
export class GroupMembers {
  /** By a member's sample: the place of the leader's, and the rest of what it is. */
  readonly places: number[] = [];
  readonly attributes: Attribute[] = [];
  private readonly periods: number[] = [];
  /** The sample that the reader stands on. */
  current = 0;
  private given = 0;
  private readonly counts = new Map<bigint, number>();

  constructor(private readonly all: Attributes) {}

  get areWaiting(): boolean {
    return this.given < this.places.length;
  }

  add(leader: Attribute, place: number, counts: Iterable<[id: bigint, count: number]>): void {
    for (const [id, count] of counts) {
      const member = this.all.withId(id);
      const period = count - (this.counts.get(id) ?? 0);
      this.counts.set(id, count);
      if (member === undefined || member === leader || period <= 0) continue;
      this.places.push(place);
      this.attributes.push(member);
      this.periods.push(period);
    }
  }

  next(): number {
    return this.given++;
  }

  /** A member's sample has the columns of its leader's. */
  typeOf(member: Attribute, ofLeader: RecordType): RecordType {
    const period = { read: () => this.periods[this.current], exact: () => BigInt(this.periods[this.current]) };
    const keys = [...new Set(['period', ...ofLeader.keys()])];
    const field: RecordType['field'] = (name) => (name === 'period' ? period : ofLeader.field(name));
    const text = (): string => keys.map((key) => `${key}=${field(key)?.read()}`).join(' ');
    return { ...ofLeader, name: member.name, field, keys: () => [...keys], text };
  }
}
