import { type ReactElement, type ReactNode, useState } from 'react';
import { formatExactDuration, parseDuration } from '../../../core/base/display/time';
import { useTrace } from '../../shell/app/trace-store';
import { setFilter } from '../../shared/view/row-choices';
import { useView } from '../../shared/view/view-store';
import { patternProblem } from './row-filter';

export const FILTER_ID = 'process-filter';

/** Gives the keys back to the chart. */
const leaveOnEnter = ({ key }: { key: string }): void => {
  if (key === 'Enter' || key === 'Escape') document.querySelector<HTMLElement>('.plot canvas')?.focus();
};

export function NameFilter({ children }: { children: ReactNode }): ReactElement {
  const text = useView((view) => view.filter.text);
  const problem = patternProblem(text);
  return (
    <>
      <input
        id={FILTER_ID}
        type="search"
        aria-label="Filter by name or pid"
        placeholder="Filter by name (regular expression) or pid"
        spellCheck={false}
        value={text}
        onChange={({ target }) => setFilter({ text: target.value })}
        onKeyDown={leaveOnEnter}
      />
      {children}
      {problem && <p className="muted">{problem} It is matched as plain text.</p>}
    </>
  );
}

interface LeastProps {
  label: string;
  placeholder: string;
  hint: string;
  value: number;
  format(value: number): string;
  parse(text: string): number | undefined;
  onChange(value: number): void;
}

/** Shows what is being typed, and otherwise the value in force with its unit. */
function Least({ label, placeholder, hint, value, format, parse, onChange }: LeastProps): ReactElement {
  const [typed, setTyped] = useState<string>();
  const read = (text: string): number | undefined => (text.trim() ? parse(text) : 0);
  const type = (text: string): void => {
    setTyped(text);
    const least = read(text);
    if (least !== undefined && Number.isFinite(least)) onChange(Math.max(0, least));
  };
  return (
    <input
      aria-label={label}
      aria-invalid={typed !== undefined && read(typed) === undefined}
      placeholder={placeholder}
      title={hint}
      value={typed ?? (value > 0 ? format(value) : '')}
      onChange={({ target }) => type(target.value)}
      onBlur={() => setTyped(undefined)}
      onKeyDown={leaveOnEnter}
    />
  );
}

export function LeastFilters(): ReactElement {
  const { unit } = useTrace().info;
  const { leastNs, leastCount } = useView((view) => view.filter);
  return (
    <>
      <Least
        label="Least time"
        placeholder="Time ≥"
        hint={unit === 'ns' ? 'Such as 50 us or 1.5 s. A bare number is milliseconds.' : 'In ticks'}
        value={leastNs}
        format={(ns) => (unit === 'ns' ? formatExactDuration(ns) : String(ns))}
        parse={(text) => parseDuration(text, unit, 'ms')}
        onChange={(least) => setFilter({ leastNs: least })}
      />
      <Least
        label="Least count"
        placeholder="Count ≥"
        hint="The least number of spans"
        value={leastCount}
        format={String}
        parse={(text) => (/^\s*\d+\s*$/.test(text) ? Number(text) : undefined)}
        onChange={(least) => setFilter({ leastCount: least })}
      />
    </>
  );
}
