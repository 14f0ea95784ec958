import type { ReactElement } from 'react';
import type { ParameterEntry } from '../../../core/base/protocol/import';
import { Field } from '../../shared/ui/field';

interface ParameterFormProps {
  entries: ParameterEntry[];
  /** Only those that the user has set. */
  values: Record<string, string>;
  onChange(values: Record<string, string>): void;
}

export function ParameterForm({ entries, values, onChange }: ParameterFormProps): ReactElement {
  const set = (name: string, text: string): void =>
    onChange(Object.fromEntries(Object.entries({ ...values, [name]: text }).filter(([, value]) => value !== '')));
  const control = ({ name, choices, default: usual }: ParameterEntry): ReactElement => {
    const options = choices ?? (typeof usual === 'boolean' ? ['false', 'true'] : undefined);
    return options ? (
      <select value={values[name] ?? String(usual)} onChange={(event) => set(name, event.target.value)}>
        {options.map((option) => (
          <option key={option}>{option}</option>
        ))}
      </select>
    ) : (
      <input
        value={values[name] ?? ''}
        placeholder={String(usual)}
        spellCheck={false}
        onChange={(event) => set(name, event.target.value)}
      />
    );
  };
  return (
    <div className="parameter-form">
      {entries.map((entry) => (
        <Field key={entry.name} label={entry.name} hint={entry.description}>
          {control(entry)}
        </Field>
      ))}
    </div>
  );
}
