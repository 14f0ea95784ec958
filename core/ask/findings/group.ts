// One cause is one finding.
import type { Finding } from '../../base/protocol/findings';
import type { TimeRange } from '../../base/protocol/trace';
import type { Cause } from '../../base/protocol/why';
import { type ModelRow, Task, UNNAMED } from '../../build/model/rows';
import type { Case } from './case';

/** One run of a culprit makes tasks late in several ways. The first of these says the most about it. */
const TELLING: Cause[] = ['priority-inversion', 'dependency', 'overrun', 'preempted'];

const overlap = (a: TimeRange, b: TimeRange): boolean => a.from < b.to && b.from < a.to;
const scoreOf = ({ weight, lateNs }: Case): number => weight * lateNs;
/** What someone waits for comes before batch work, however late that is. */
const byImportance = (a: Case, b: Case): number =>
  Number(b.weight > 1) - Number(a.weight > 1) || scoreOf(b) - scoreOf(a);

/** Several checks may have met the same moment of a task. A span says what was late, so that one is kept. */
function withoutRepeats(cases: Case[]): Case[] {
  const isSpan = ({ episode }: Case): number => Number(episode?.label !== undefined);
  const kept = new Map<ModelRow, Case[]>();
  for (const one of cases.sort(
    (a, b) => Number(b.stands) - Number(a.stands) || isSpan(b) - isSpan(a) || b.lateNs - a.lateNs,
  )) {
    if (!kept.has(one.row)) kept.set(one.row, []);
    const own = kept.get(one.row)!;
    const isTold =
      typeof one.source !== 'string' && own.some((other) => typeof other.source !== 'string' && overlap(one, other));
    if (!isTold) own.push(one);
  }
  return [...kept.values()].flat();
}

function groupsOf(cases: Case[]): Case[][] {
  const bySource = new Map<Case['source'], Case[]>();
  for (const one of cases) {
    // The threads of a pool, and the runs of a program, are one culprit.
    const key = one.source instanceof Task && one.source.name !== UNNAMED ? `\0${one.source.name}` : one.source;
    if (!bySource.has(key)) bySource.set(key, []);
    bySource.get(key)!.push(one);
  }
  return [...bySource.values()].flatMap((same) => {
    const causes = [...new Set([...TELLING, ...same.map(({ cause }) => cause)])];
    const groups: Case[][] = [];
    const taken = new Set<Case>();
    for (const cause of causes) {
      const own = same.filter((one) => one.cause === cause && !taken.has(one));
      if (!own.some(({ stands }) => stands)) continue;
      const isBeside = (one: Case): boolean =>
        one.cause !== cause && own.some((lead) => lead.stands && overlap(lead, one));
      groups.push([...own, ...same.filter((one) => isBeside(one) && !taken.has(one))]);
      for (const one of groups.at(-1)!) taken.add(one);
    }
    return groups;
  });
}

/** The worst first. `most` spares wording those that are not wanted. */
export function findingsOf(cases: Case[], most: number): { findings: Finding[]; more: number } {
  const led = groupsOf(withoutRepeats(cases)).map((group) => {
    const standing = group.filter(({ stands }) => stands).sort(byImportance);
    const tellers = standing.filter(({ cause }) => cause === group[0].cause);
    return { group, rank: standing[0], lead: tellers.find(({ row }) => row instanceof Task) ?? tellers[0] };
  });
  led.sort((a, b) => byImportance(a.rank, b.rank));
  return {
    findings: led.slice(0, most).map(({ group, lead }) => findingOf(group, lead)),
    more: Math.max(0, led.length - most),
  };
}

function findingOf(group: Case[], lead: Case): Finding {
  const worstFirst = group.filter((one) => one !== lead).sort((a, b) => b.lateNs - a.lateNs);
  const own = [lead, ...worstFirst.filter(({ row, stands }) => row === lead.row && stands)];
  const cases = [...own];
  for (const one of worstFirst)
    if (one.stands && !cases.some((other) => one === other || overlap(one, other))) cases.push(one);
  const others = new Map<number, Case>();
  for (const one of worstFirst.sort(byImportance)) {
    const isBystander = one.row instanceof Task && one.row !== lead.row && one.row !== lead.culprit;
    if (isBystander && (one.stands || cases.some((other) => overlap(one, other))) && !others.has(one.row.id))
      others.set(one.row.id, one);
  }
  return {
    ...{
      cause: lead.cause,
      row: lead.row.id,
      culprit: lead.culprit?.id,
      lateNs: lead.lateNs,
      count: own.length,
      outOf: lead.outOf,
    },
    cases: cases.map(({ row, from, to, lateNs, at, episode }) => ({ row: row.id, from, to, lateNs, at, episode })),
    alsoLate: [...others].map(([row, { lateNs, at }]) => ({ row, lateNs, at })),
    ...lead.tell(),
  };
}
