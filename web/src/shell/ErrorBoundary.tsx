import { CircleAlert } from "lucide-react";
import { Component, type ReactNode } from "react";
import { Button } from "~/ui/Button";
import { EmptyState } from "~/ui/Feedback";
import { Page } from "~/ui/Page";

interface Props {
  /** The error is forgotten when this changes. */
  resetKey: string;
  children: ReactNode;
}

interface State {
  error: Error | null;
}

/** Mostly met by a tab that outlived an upgrade, whose scripts are gone from the server. */
export class ErrorBoundary extends Component<Props, State> {
  state: State = { error: null };

  static getDerivedStateFromError(error: Error): State {
    return { error };
  }

  componentDidUpdate(previous: Props): void {
    if (this.state.error && previous.resetKey !== this.props.resetKey) this.setState({ error: null });
  }

  render(): ReactNode {
    if (!this.state.error) return this.props.children;
    const reload = <Button onClick={() => location.reload()}>Reload</Button>;
    return (
      <Page title="Something went wrong">
        <EmptyState icon={CircleAlert} title="This page could not be shown" action={reload}>
          If Malamar was upgraded or out of reach, reloading mends it. {this.state.error.message}
        </EmptyState>
      </Page>
    );
  }
}
