import { Pencil } from "lucide-react";
import { type ReactNode, useState } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import type { Task } from "~/api/types";
import { Markdown } from "~/markdown/Markdown";
import { Button, IconButton } from "~/ui/Button";
import { ErrorNote } from "~/ui/Feedback";
import { Input, Textarea } from "~/ui/Field";
import { Form } from "~/ui/Form";

interface EditableProps {
  task: Task;
  field: "summary" | "description";
  children: ReactNode;
}

function Editable({ task, field, children }: EditableProps): ReactNode {
  const [text, setText] = useState<string | null>(null);
  const save = useAction(() => api.put("/api/tasks/{id}", { id: task.id, body: { [field]: text } }), {
    showsError: true,
    onSuccess: () => setText(null),
  });
  if (text === null) {
    return (
      <div className="group flex items-start gap-2">
        <div className="min-w-0 flex-1">{children}</div>
        <IconButton
          icon={Pencil}
          label={`Edit ${field}`}
          onClick={() => {
            save.reset();
            setText(task[field]);
          }}
          className="-my-0.5 pointer-fine:opacity-0 group-hover:opacity-100 focus:opacity-100 [&_svg]:size-3.5"
        />
      </div>
    );
  }
  const control = { autoFocus: true, value: text, onChange: setText };
  return (
    <Form onSubmit={save.mutate} blocked={save.isPending} className="flex flex-col gap-2">
      {field === "summary" ? (
        <Input
          aria-label="Summary"
          required
          className="font-semibold text-base"
          onKeyDown={({ key }) => key === "Escape" && setText(null)}
          {...control}
        />
      ) : (
        <Textarea aria-label="Description" className="min-h-32 text-base" {...control} />
      )}
      <ErrorNote error={save.error} />
      <div className="flex justify-end gap-2">
        <Button variant="ghost" onClick={() => setText(null)}>
          Discard
        </Button>
        <Button type="submit" variant="primary" busy={save.isPending}>
          Save
        </Button>
      </div>
    </Form>
  );
}

export function Summary({ task }: { task: Task }): ReactNode {
  return (
    <Editable task={task} field="summary">
      <h2 className="font-semibold text-xl tracking-tight wrap-anywhere">{task.summary}</h2>
    </Editable>
  );
}

export function Description({ task }: { task: Task }): ReactNode {
  return (
    <Editable task={task} field="description">
      {task.description ? (
        <Markdown text={task.description} />
      ) : (
        <p className="text-base text-muted">No description.</p>
      )}
    </Editable>
  );
}
