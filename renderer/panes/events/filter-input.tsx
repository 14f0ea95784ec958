import { Funnel } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useCallback, useId, useLayoutEffect, useRef, useState } from 'react';
import type { FilterProblem } from '../../../core/base/protocol/events';
import { reportError } from '../../shell/app/errors';
import { type OpenTrace, useTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { Button } from '../../shared/ui/button';
import { clearDraft, useDraft } from './filter-draft';
import { putFilter } from './list-store';

export const FILTER_ID = 'event-filter';

function Problem(props: { text: string; problem: FilterProblem; onFix(nearest: string): void }): ReactElement {
  const { text, problem } = props;
  const { start, end, nearest } = problem;
  return (
    <div className="filter-problem" role="alert">
      <code>
        {text.slice(0, start)}
        <mark>{text.slice(start, end) || ' '}</mark>
        {text.slice(end)}
      </code>
      <span>
        Column {start + 1}: {problem.message}{' '}
        {nearest && (
          <Button kind="link" onClick={() => props.onFix(nearest)}>
            Use {nearest}
          </Button>
        )}
      </span>
    </div>
  );
}

export function FilterInput(): ReactElement {
  const { queries } = useTrace();
  const { text, caret, replaced } = useDraft();
  const [suggesting, setSuggesting] = useState(false);
  const [chosen, setChosen] = useState(-1);
  /** Why Enter did not take the text. A name that the trace lacks is taken at the second Enter. */
  const [refusal, setRefusal] = useState<{ text: string; problem: FilterProblem }>();
  const input = useRef<HTMLInputElement>(null);
  const id = useId();
  const { value: answer } = useQuery(
    useCallback(
      async (trace: OpenTrace) => ({ text, ...(await trace.queries.completeFilter(text, caret)) }),
      [text, caret],
    ),
  );
  const problem = refusal?.text === text ? refusal.problem : undefined;
  const options = suggesting && !problem ? (answer?.options ?? []) : [];

  useLayoutEffect(() => {
    const element = input.current!;
    if (element.selectionEnd !== caret) element.setSelectionRange(caret, caret);
  }, [text, caret]);
  useLayoutEffect(
    () => void document.getElementById(`${id}-${chosen}`)?.scrollIntoView({ block: 'nearest' }),
    [id, chosen],
  );

  const edit = (draft: { text: string; caret: number }): void => {
    useDraft.setState(draft);
    setChosen(-1);
    setSuggesting(true);
  };
  const replace = ({ start, end }: { start: number; end: number }, name: string): void => {
    edit({ text: text.slice(0, start) + name + text.slice(end), caret: start + name.length });
    setSuggesting(false);
    input.current?.focus();
  };
  const accept = async (index: number): Promise<void> => {
    // The list on screen may be a key behind the text.
    const fresh = answer?.text === text ? answer : await queries.completeFilter(text, caret);
    if (fresh.options[index] && useDraft.getState().text === text) replace(fresh, fresh.options[index].name);
  };
  const submit = async (): Promise<void> => {
    const { error, missing } = await queries.checkFilter(text);
    const found = error ?? (problem ? undefined : missing[0]);
    if (found) {
      setRefusal({ text, problem: found });
      useDraft.setState({ caret: Math.min(found.end, text.length) });
      return;
    }
    putFilter(text.trim(), replaced);
    if (useDraft.getState().text === text) clearDraft();
    setSuggesting(false);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    const step = { ArrowDown: 1, ArrowUp: -1 }[key];
    const picks = key === 'Tab' ? !event.shiftKey && (text !== '' || chosen >= 0) : key === 'Enter' && chosen >= 0;
    if (step && options.length > 0)
      setChosen((Math.max(chosen, step < 0 ? 0 : -1) + step + options.length) % options.length);
    else if (step) setSuggesting(true);
    else if (picks && options.length > 0) accept(Math.max(0, chosen)).catch(reportError);
    else if (key === 'Enter' && text.trim() !== '') submit().catch(reportError);
    else if (key === 'Escape' && options.length > 0) setSuggesting(false);
    else if (key === 'Escape' && text !== '') clearDraft();
    else if (key === 'Escape') input.current?.blur();
    else return;
    event.preventDefault();
  };

  return (
    <div className="filter-input">
      <label className="icon-input">
        <Funnel aria-hidden />
        <input
          ref={input}
          id={FILTER_ID}
          className="mono"
          role="combobox"
          aria-label="Filter"
          aria-autocomplete="list"
          aria-expanded={options.length > 0}
          aria-controls={options.length > 0 ? id : undefined}
          aria-activedescendant={options[chosen] ? `${id}-${chosen}` : undefined}
          aria-invalid={problem !== undefined}
          placeholder="Filter, such as  sched_switch: prev_pid == 1 && CPU != 0"
          spellCheck={false}
          autoComplete="off"
          value={text}
          onChange={({ target }) => edit({ text: target.value, caret: target.selectionEnd ?? target.value.length })}
          onSelect={({ currentTarget }) => useDraft.setState({ caret: currentTarget.selectionEnd ?? 0 })}
          onClick={() => setSuggesting(true)}
          onBlur={() => setSuggesting(false)}
          onKeyDown={onKeyDown}
        />
      </label>
      {problem && <Problem text={text} problem={problem} onFix={(nearest) => replace(problem, nearest)} />}
      {options.length > 0 && (
        <div
          id={id}
          className="filter-options"
          role="listbox"
          aria-label="Names"
          style={{ left: `min(calc(${answer?.start ?? 0}ch + 16px), calc(100% - 280px))` }}
          onMouseDown={(event) => event.preventDefault()}
        >
          {options.map(({ name, kind }, index) => (
            <div
              key={`${kind} ${name}`}
              id={`${id}-${index}`}
              role="option"
              aria-selected={index === chosen}
              onClick={() => accept(index).catch(reportError)}
            >
              <span className="ellipsis">{name}</span>
              <span className="muted">{kind}</span>
            </div>
          ))}
        </div>
      )}
    </div>
  );
}
