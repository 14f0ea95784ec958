// What the terminal, the window and a bug report say of a finding beside its sentence.
import type { Finding, FindingCase } from '../protocol/findings';
import type { Row, TraceInfo } from '../protocol/trace';
import { printable } from './escape';
import { formatCount } from './numbers';
import { describeTime, formatDuration, formatTime } from './time';

type About = Pick<TraceInfo, 'originNs' | 'unit' | 'path'>;

const MOST_NAMED = 5;

const shellWord = (word: string): string =>
  /^[\w./:@%+=,][\w./:@%+=,-]*$|^-$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

export function howOften({ count, outOf }: Finding): string {
  const times = count === 1 ? 'Once' : count === 2 ? 'Twice' : `${formatCount(count)} times`;
  return outOf === undefined || outOf <= count ? times : `${times} in ${formatCount(outOf)}`;
}

export function findingFacts(finding: Finding, rows: readonly Row[], about: About): string[] {
  const { count, cases, alsoLate } = finding;
  const others = alsoLate
    .slice(0, MOST_NAMED)
    .map(({ row, lateNs }) => `${rows[row].name} (${rows[row].pid}) by ${formatDuration(lateNs, about.unit)}`);
  if (alsoLate.length > MOST_NAMED) others.push(`and ${formatCount(alsoLate.length - MOST_NAMED)} more`);
  return [
    `${howOften(finding)}, ${count > 1 ? 'the worst ' : ''}at ${describeTime(cases[0].from, about)}.`,
    ...(others.length > 0 ? [`Also late: ${others.join(', ')}.`] : []),
  ];
}

/** The command that explains a case again, where it is a task's. */
export function whyCommand({ row, at, episode }: FindingCase, rows: readonly Row[], about: About): string | undefined {
  if (episode === undefined) return undefined;
  const span = episode.label === undefined ? '' : ` --span=${shellWord(episode.label)}`;
  return `wakeline why ${shellWord(about.path)} --pid ${rows[row].pid} --at ${formatTime(at, about)}${span}`;
}

/** Names from a trace must stay text. What stands in backquotes is a function's name, which is code already. */
function markdownText(text: string): string {
  return printable(text).replace(/`[\w.:]+`|[\\`*_[\]<>&|~#!@]/g, (found) => (found.length > 1 ? found : `\\${found}`));
}

export function findingMarkdown(
  finding: Finding,
  rows: readonly Row[],
  info: About & Pick<TraceInfo, 'kernel'>,
): string {
  // A report goes to others, who have the file under its name and not its folder.
  const about = { ...info, path: info.path.replace(/^.*[/\\]/, '') };
  const points = [
    ...findingFacts(finding, rows, about),
    ...finding.evidence,
    ...finding.caveats.map((caveat) => `Caveat: ${caveat}`),
    ...(info.kernel ? [`Kernel: ${info.kernel}`] : []),
  ];
  const command = whyCommand(finding.cases[0], rows, about) ?? `wakeline diagnose ${shellWord(about.path)}`;
  return [
    `### ${markdownText(finding.sentence)}`,
    points.map((point) => `- ${markdownText(point)}`).join('\n'),
    ...(finding.advice ? [`**Try:** ${markdownText(finding.advice)}`] : []),
    'To see it again:',
    `    ${printable(command)}\n`,
  ].join('\n\n');
}
