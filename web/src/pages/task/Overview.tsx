import type { ReactNode } from "react";
import { useApi } from "~/api/queries";
import type { Task } from "~/api/types";
import { useMinimumWidth } from "~/lib/hooks";
import { TrustNote } from "~/pages/github/PullRequestDetail";
import { JumpToEnd } from "~/ui/JumpToEnd";
import { CommentBox } from "./CommentBox";
import { Description, Summary } from "./Description";
import { Details, StatusLine } from "./Details";
import { Pipeline } from "./Pipeline";
import { Timeline } from "./Timeline";

export default function Overview({ task }: { task: Task }): ReactNode {
  const runs = useApi("/api/tasks/{id}/runs", { id: task.id }).data?.runs ?? [];
  const isWide = useMinimumWidth("lg");
  return (
    <div className="flex min-h-0 flex-1">
      <div className="relative min-w-0 flex-1 overflow-y-auto">
        <div className="mx-auto flex max-w-3xl flex-col gap-6 px-4 py-5 md:px-8 md:py-7">
          <div className="flex flex-col gap-2">
            <Summary task={task} />
            {!isWide && <StatusLine task={task} />}
            <Description task={task} />
          </div>
          <TrustNote task={task} />
          <Pipeline task={task} runs={runs} />
          <Timeline task={task} runs={runs} />
          <CommentBox task={task} />
        </div>
        <JumpToEnd label="Latest" />
        {!isWide && (
          <div className="mx-auto max-w-3xl px-4 pb-5 md:px-8">
            <Details task={task} runs={runs} />
          </div>
        )}
      </div>
      {isWide && (
        <aside aria-label="Details" className="relative flex w-76 shrink-0 flex-col gap-6 overflow-y-auto border-l p-4">
          <StatusLine task={task} />
          <Details task={task} runs={runs} />
        </aside>
      )}
    </div>
  );
}
