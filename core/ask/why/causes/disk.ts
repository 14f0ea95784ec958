import { waitReason } from '../evidence/wait-reason';
import { isRest, subjectOf } from '../stretch';
import type { CauseRule } from './rule';

export const disk: CauseRule = {
  cause: 'disk',
  claims: (stretch, trace) =>
    stretch.request !== undefined ||
    (stretch.state === 'blocked' &&
      isRest(stretch) &&
      waitReason(trace, subjectOf(stretch), stretch.index)?.kind === 'io'),
  source: ({ request }) => request?.disk,
  tell([{ longest, count }], words, trace) {
    const { request } = longest;
    if (request === undefined) {
      return {
        clause: `${words.subject(longest)} waited for I/O`,
        evidence: [],
        suggestion: 'Record block_rq_issue and block_rq_complete, to see the device and the request.',
      };
    }
    const { disk, completion, label, issued } = request;
    const done = trace.events.time(completion);
    const sector = trace.seek(completion).field('sector')?.read();
    const what =
      label === undefined ? 'A request' : `The request, ${label}${/KiB/.test(label) ? ` at sector ${sector}` : ''},`;
    const took =
      issued === undefined ? '' : ` was issued at ${words.time(issued)}, took ${words.duration(done - issued)} and`;
    return {
      clause: `${words.subject(longest)} waited for the disk, ${disk.name}`,
      evidence: [
        `${what}${took} completed just before the wake.`,
        count > 1 && `It was the longest of ${count} such waits.`,
      ],
      suggestion: `Move the I/O to a thread that may wait, or look in the row of ${disk.name} for what else keeps it busy.`,
    };
  },
};
