import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import type { Task } from "~/api/types";
import { useDraft } from "~/lib/draft";
import { Button } from "~/ui/Button";
import { ErrorNote } from "~/ui/Feedback";
import { Textarea } from "~/ui/Field";
import { Form } from "~/ui/Form";
import { COMMENT_EFFECTS } from "./status";

export function CommentBox({ task: { id, status } }: { task: Task }): ReactNode {
  const [content, setContent] = useDraft(`comment.${id}`);
  const send = useAction(
    async () => {
      await api.post("/api/tasks/{id}/comments", { id, body: { content } });
      setContent("");
    },
    { showsError: true },
  );
  const isEmpty = !content.trim();
  return (
    <Form
      onSubmit={send.mutate}
      blocked={isEmpty || send.isPending}
      className="card border-line-strong focus-within:border-accent/70"
    >
      <Textarea
        bare
        aria-label="Comment"
        placeholder="Leave a comment…"
        value={content}
        onChange={setContent}
        className="min-h-16 px-3.5 pt-3 text-base"
      />
      <ErrorNote error={send.error} className="mx-2 mt-2" />
      <div className="flex items-center justify-between gap-3 py-2 pr-2 pl-3.5">
        <p className="text-muted text-xs">{COMMENT_EFFECTS[status]}</p>
        <Button type="submit" variant={isEmpty ? "secondary" : "primary"} disabled={isEmpty} busy={send.isPending}>
          Comment
        </Button>
      </div>
    </Form>
  );
}
