import type { ReactElement } from 'react';
import { Button } from '../../shared/ui/button';

interface ChoiceBarProps<Id extends string> {
  label: string;
  /** Titles by id. */
  choices: Record<Id, string>;
  chosen: Id;
  onChoose(id: Id): void;
}

/** Buttons of which one is pressed. */
export function ChoiceBar<Id extends string>({ label, choices, chosen, onChoose }: ChoiceBarProps<Id>): ReactElement {
  return (
    <div className="choice-bar" role="group" aria-label={label}>
      {(Object.keys(choices) as Id[]).map((id) => (
        <Button key={id} kind="quiet" aria-pressed={id === chosen} onClick={() => onChoose(id)}>
          {choices[id]}
        </Button>
      ))}
    </div>
  );
}
