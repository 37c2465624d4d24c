import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import { useDraft } from "~/lib/draft";
import { ErrorNote } from "~/ui/Feedback";
import { Input } from "~/ui/Field";
import { Form } from "~/ui/Form";

export function QuickAdd({ workspaceId: id }: { workspaceId: string }): ReactNode {
  const [summary, setSummary] = useDraft(`quick.${id}`);
  const create = useAction(
    async () => {
      await api.post("/api/workspaces/{id}/tasks", { id, body: { summary } });
      setSummary("");
    },
    { showsError: true },
  );
  return (
    <Form
      onSubmit={create.mutate}
      blocked={create.isPending || !summary.trim()}
      className="relative min-w-0 max-w-lg flex-1"
    >
      <Plus className="pointer-events-none absolute top-2.25 left-2.5 size-3.5 text-muted max-md:top-2.75" />
      <Input
        aria-label="Quick add"
        placeholder="Add a task and press Enter"
        enterKeyHint="send"
        value={summary}
        onChange={setSummary}
        className="pl-8"
      />
      <ErrorNote error={summary ? create.error : null} className="mt-2" />
    </Form>
  );
}
