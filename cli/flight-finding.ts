import { diagnose } from '../core/ask/findings/diagnose';
import { runAtOnce } from '../core/ask/slices';
import type { RecordResult } from '../core/base/protocol/record';
import { diagnosisText } from './diagnosis-text';
import { loadWithProgress } from './load-with-progress';

/** After a marker or an event, nothing says which of the findings is meant. */
const MOST_FINDINGS = 3;

/** What was late in a flight recording that caught something, for a terminal. */
export async function flightFinding({ path, flight }: RecordResult): Promise<string> {
  const trace = await loadWithProgress({ path, builtInsOnly: true });
  try {
    const diagnosis = runAtOnce(diagnose(trace));
    if (flight?.wait && !diagnosis.caught) return 'The recording does not show what kept it waiting.\n';
    const findings = diagnosis.findings.slice(0, diagnosis.caught ? 1 : MOST_FINDINGS);
    if (findings.length === 0) return 'No task was found to be late before that.\n';
    return diagnosisText(trace, { findings, checked: [], unchecked: [] });
  } finally {
    trace.close();
  }
}
