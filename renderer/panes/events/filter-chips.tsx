import { TriangleAlert, X } from 'lucide-react';
import { type ReactElement, useCallback } from 'react';
import type { OpenTrace } from '../../shell/app/trace-store';
import { useQuery } from '../../shell/app/use-query';
import { IconButton } from '../../shared/ui/button';
import { editFilter, useDraft } from './filter-draft';
import { FILTER_ID } from './filter-input';
import { enableFilter, type ListFilter, removeFilter, useListChoices } from './list-store';

function Chip({ text, enabled }: ListFilter): ReactElement {
  const { value: check } = useQuery(useCallback(({ queries }: OpenTrace) => queries.checkFilter(text), [text]));
  const edited = useDraft((draft) => draft.replaced === text);
  const problem = check?.error ?? check?.missing[0];
  const edit = (): void => {
    editFilter(text);
    document.getElementById(FILTER_ID)?.focus();
  };
  return (
    <li className={`filter-chip${enabled ? '' : ' off'}${edited ? ' edited' : ''}`}>
      <input
        type="checkbox"
        aria-label={`Use ${text}`}
        checked={enabled}
        onChange={({ target }) => enableFilter(text, target.checked)}
      />
      <button type="button" className="mono ellipsis" title={problem?.message ?? `Edit ${text}`} onClick={edit}>
        {text}
      </button>
      {problem && <TriangleAlert role="img" aria-label={problem.message} />}
      <IconButton icon={X} label={`Remove ${text}`} onClick={() => removeFilter(text)} />
    </li>
  );
}

export function FilterChips(): ReactElement | null {
  const filters = useListChoices((choices) => choices.filters);
  if (filters.length === 0) return null;
  return (
    <ul className="filter-chips" aria-label="Filters">
      {filters.map((filter) => (
        <Chip key={filter.text} {...filter} />
      ))}
    </ul>
  );
}
