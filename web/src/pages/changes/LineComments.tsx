import type { ReactNode } from "react";
import type { LineComment } from "~/api/types";
import { Markdown } from "~/markdown/Markdown";
import { Avatar, Badge } from "~/ui/Badge";
import { Button } from "~/ui/Button";
import { ErrorNote } from "~/ui/Feedback";
import { Textarea } from "~/ui/Field";
import { Form, type Submission } from "~/ui/Form";
import { Ago } from "~/ui/Time";

const FRAME = "max-w-3xl p-2 md:pl-4";

export function LineCommentCard({ comment, isOutdated }: { comment: LineComment; isOutdated: boolean }): ReactNode {
  return (
    <div className={FRAME}>
      <article className="card px-3.5 py-3">
        <header className="mb-1.5 flex items-center gap-2">
          <Avatar name={comment.authorName} />
          <span className="truncate font-medium">{comment.authorName}</span>
          <span className="mr-auto text-muted text-xs">
            <Ago time={comment.createdAt} />
          </span>
          {isOutdated && <Badge>Line {comment.line} of another version</Badge>}
        </header>
        <Markdown text={comment.content} />
      </article>
    </div>
  );
}

interface LineComposerProps {
  text: string;
  /** What sending it does. */
  effect: string;
  submission: Submission;
  onChange: (text: string) => void;
  onSubmit: () => void;
  onClose: () => void;
}

/** Its text is kept by the caller, since a row is dropped when it scrolls out of view. */
export function LineComposer({ text, effect, submission, onChange, onSubmit, onClose }: LineComposerProps): ReactNode {
  const isEmpty = !text.trim();
  return (
    <div className={FRAME}>
      <Form
        onSubmit={onSubmit}
        blocked={isEmpty || submission.isPending}
        className="card border-line-strong focus-within:border-accent/70"
      >
        <Textarea
          bare
          ref={focusInPlace}
          aria-label="Comment on the line"
          placeholder="What should change here?"
          value={text}
          onChange={onChange}
          onKeyDown={({ key }) => key === "Escape" && isEmpty && onClose()}
          className="min-h-16 px-3.5 pt-3 text-base"
        />
        <ErrorNote error={submission.error} className="mx-2 mt-2" />
        <div className="flex items-center gap-2 py-2 pr-2 pl-3.5">
          <p className="mr-auto text-muted text-xs">{effect}</p>
          <Button variant="ghost" onClick={onClose}>
            Discard
          </Button>
          <Button type="submit" variant="primary" disabled={isEmpty} busy={submission.isPending}>
            Comment
          </Button>
        </div>
      </Form>
    </div>
  );
}

/** The row also comes back as the reader scrolls near it, which must not pull the page. */
function focusInPlace(field: HTMLTextAreaElement | null): void {
  field?.focus({ preventScroll: true });
}
