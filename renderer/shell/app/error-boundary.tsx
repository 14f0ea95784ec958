import { Component, type ReactNode } from 'react';
import { Banner } from '../../shared/ui/banner';
import { Button } from '../../shared/ui/button';
import { messageOf } from './errors';

/** Keeps a fault in one part of the window from blanking the rest. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError(error: unknown): { message: string } {
    return { message: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.message === undefined) return this.props.children;
    const retry = <Button onClick={() => this.setState({ message: undefined })}>Try Again</Button>;
    return (
      <Banner kind="error" actions={retry}>
        This part of the window failed: {this.state.message}
      </Banner>
    );
  }
}
