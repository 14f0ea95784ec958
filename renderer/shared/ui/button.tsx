import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactElement } from 'react';

interface ButtonProps extends ComponentProps<'button'> {
  kind?: 'plain' | 'primary' | 'quiet' | 'link';
  icon?: LucideIcon;
}

export function Button({ kind = 'plain', icon: Icon, className = '', children, ...rest }: ButtonProps): ReactElement {
  return (
    <button type="button" className={`button ${kind} ${className}`} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

interface IconButtonProps extends ComponentProps<'button'> {
  icon: LucideIcon;
  label: string;
  /** Makes it a toggle. */
  pressed?: boolean;
}

export function IconButton({ label, pressed, ...rest }: IconButtonProps): ReactElement {
  return (
    <Button kind="quiet" className="icon-only" aria-label={label} title={label} aria-pressed={pressed} {...rest} />
  );
}
