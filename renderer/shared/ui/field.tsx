import type { ReactElement, ReactNode } from 'react';

interface FieldProps {
  label: string;
  hint?: ReactNode;
  error?: string;
  /** One plain `input`, `select` or `textarea`. */
  children: ReactNode;
}

export function Field({ label, hint, error, children }: FieldProps): ReactElement {
  return (
    <div className="field">
      <label>
        <span>{label}</span>
        {children}
      </label>
      {error ? (
        <p className="error-text" role="alert">
          {error}
        </p>
      ) : (
        hint && <p className="muted">{hint}</p>
      )}
    </div>
  );
}
