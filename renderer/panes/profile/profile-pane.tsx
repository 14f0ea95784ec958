import { Flame } from 'lucide-react';
import { type ReactElement, useCallback, useEffect, useMemo, useState } from 'react';
import type { FlameBox, ProfileQuestion, ProfileSource } from '../../../core/base/protocol/profile';
import { describeBox, flameSvg } from '../../../core/draw/draw-flame';
import { EmptyState } from '../../shared/ui/empty-state';
import { useScope } from '../../shared/view/scope';
import { setOverlay } from '../../shared/view/view-store';
import { baseName, saveFile } from '../../shell/app/files';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { Awaited } from '../statistics/range-note';
import { FlameView } from './flame-view';
import { FunctionTable } from './function-table';
import { ProfileBar, sourceTitle } from './profile-bar';
import { ProfileNotes } from './profile-notes';
import { useProfile } from './profile-store';
import './profile.css';

const askSources = ({ info, queries }: OpenTrace): ReturnType<typeof queries.profileSources> | undefined =>
  info.complete ? queries.profileSources() : undefined;

export function ProfilePane(): ReactElement {
  const { value, error } = useQuery(askSources);
  const wanted = useProfile((choices) => choices.source);
  if (!value) return <Awaited error={error} />;
  const { sources } = value;
  if (sources.length > 0)
    return <Profiles sources={sources} source={sources.find(({ id }) => id === wanted) ?? sources[0]} />;
  return (
    <EmptyState icon={Flame} title="This trace does not say which code ran">
      <code>perf record -a -g -e cpu-clock -e sched:sched_switch</code> records what ran and what slept, and{' '}
      <code>wakeline record --stacks</code> where tasks slept in the kernel.
    </EmptyState>
  );
}

/** Marks the samples of what is chosen on the timeline, for as long as the pane is shown. */
function useMarks(question: ProfileQuestion): void {
  const { queries } = useTrace();
  const { chosen, inverted } = useProfile();
  useEffect(() => {
    if (!chosen) return;
    const part = chosen.path ? { path: chosen.path, inverted } : { frame: chosen.id };
    setOverlay('profile', { marks: (grid) => queries.profileMarks(question, part, grid) });
    return () => setOverlay('profile', undefined);
  }, [queries, question, chosen, inverted]);
}

function Profiles({ sources, source }: { sources: ProfileSource[]; source: ProfileSource }): ReactElement {
  const { info } = useTrace();
  const scope = useScope();
  const { state, inverted, search, zoom } = useProfile();
  const question = useMemo(() => ({ ...scope, source: source.id, state }), [scope, source.id, state]);
  const flame = useQuery(
    useCallback(
      async ({ queries }: OpenTrace) => ({
        ...question,
        graph: await queries.flameGraph(question, { inverted, zoom, search }),
      }),
      [question, inverted, zoom, search],
    ),
  );
  const table = useQuery(
    useCallback(
      async ({ queries }: OpenTrace) => ({ ...question, profile: await queries.profile(question, search) }),
      [question, search],
    ),
  );
  useMarks(question);

  // The answer for another selection may stay until the next comes, but not that for another source.
  const graph = flame.value?.source === source.id ? flame.value.graph : undefined;
  const profile = table.value?.source === source.id ? table.value.profile : undefined;
  const describe = (box: FlameBox): string => describeBox(box, graph![0], profile!.unit, info.unit);
  const isDrawn = graph !== undefined && profile !== undefined && graph.length > 0;
  // For the benchmark: the range of which both answers have come.
  const [drawn, listed] = [flame, table].map(({ value }) => `${value?.range.from} ${value?.range.to}`);
  const [answered, setAnswered] = useState(drawn);
  if (drawn === listed && drawn !== answered) setAnswered(drawn);
  const name = baseName(info.path);
  const save = (): void => void saveFile(`${name}.svg`, flameSvg(graph!, `${name}: ${sourceTitle(source)}`, describe));
  return (
    <>
      <ProfileBar sources={sources} source={source} profile={profile} onSave={isDrawn ? save : undefined} />
      {(!graph || !profile) && <Awaited error={flame.error ?? table.error} />}
      {graph?.length === 0 && profile && (
        <EmptyState icon={Flame} title="Nothing was recorded for the selected time and rows">
          Select a longer time or other rows, or choose another source.
        </EmptyState>
      )}
      {isDrawn && (
        <>
          <div className="figures" aria-busy={flame.pending || table.pending} data-range={answered}>
            <FlameView graph={graph} describe={describe} />
            <FunctionTable profile={profile} question={question} />
          </div>
          <ProfileNotes notes={profile.notes} />
        </>
      )}
    </>
  );
}
