import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import type { Task } from "~/api/types";
import { useSession } from "~/lib/session";
import { Avatar } from "~/ui/Badge";
import { Button } from "~/ui/Button";
import { Detail } from "./Detail";

export function OwnerDetail({ task: { id, owner } }: { task: Task }): ReactNode {
  const { user, hasAccounts } = useSession();
  const takeOver = useAction(() => api.post("/api/tasks/{id}/take-over", { id }));
  if (!hasAccounts) return null;
  const isMine = owner?.id === user.id;
  return (
    <Detail title="Owner">
      <div className="flex min-h-8 items-center gap-2">
        {owner && <Avatar name={owner.name} />}
        <span className="flex-1 truncate font-medium">{owner?.name ?? "Nobody"}</span>
        {isMine ? (
          <span className="text-muted text-xs">You are notified</span>
        ) : (
          <Button busy={takeOver.isPending} onClick={() => takeOver.mutate()}>
            Take over
          </Button>
        )}
      </div>
    </Detail>
  );
}

/** Alone, every task is one's own. */
export function OwnerAvatar({ task: { owner } }: { task: Task }): ReactNode {
  if (!useSession().hasAccounts || !owner) return null;
  return (
    <span role="img" aria-label={`Owner: ${owner.name}`} title={owner.name} className="relative flex">
      <Avatar name={owner.name} />
    </span>
  );
}
