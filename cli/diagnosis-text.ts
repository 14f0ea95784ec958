import { printable } from '../core/base/display/escape';
import { findingFacts, whyCommand } from '../core/base/display/finding-text';
import type { Diagnosis } from '../core/base/protocol/findings';
import { describeRows } from '../core/build/contents/describe-rows';
import type { LoadedTrace } from '../core/build/load/loaded-trace';

/** Findings for a terminal. */
export function diagnosisText(trace: LoadedTrace, { findings, checked, unchecked }: Diagnosis): string {
  const about = { ...trace.open.clock, path: trace.open.request.path };
  const rows = findings.length > 0 ? describeRows(trace.model) : [];
  const blocks = findings.map((finding, at) => {
    const command = whyCommand(finding.cases[0], rows, about);
    return [
      `${at + 1}. ${finding.sentence}`,
      ...[
        ...findingFacts(finding, rows, about),
        ...finding.evidence,
        ...(finding.advice ? [`Try: ${finding.advice}`] : []),
        ...finding.caveats.map((caveat) => `Caveat: ${caveat}`),
        ...(command ? [`More: ${command}`] : []),
      ].map((line) => `   ${line}`),
    ];
  });
  const list = (title: string, items: string[]): string[][] =>
    items.length > 0 ? [[title, ...items.map((item) => `  ${item}`)]] : [];
  if (findings.length === 0)
    blocks.push([checked.length > 0 ? 'Nothing was late.' : 'Nothing could be checked.'], ...list('Checked:', checked));
  return [...blocks, ...list('Not checked:', unchecked)]
    .map((lines) => lines.map((line) => `${printable(line)}\n`).join(''))
    .join('\n');
}
