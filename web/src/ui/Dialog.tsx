import * as Radix from "@radix-ui/react-dialog";
import clsx from "clsx";
import { X } from "lucide-react";
import { type ComponentProps, type ReactNode, useState } from "react";
import { Button, IconButton } from "./Button";
import { ErrorNote } from "./Feedback";
import { Field, Input } from "./Field";
import { Form, type Submission } from "./Form";

interface ModalProps extends ComponentProps<typeof Radix.Content> {
  title: string;
  onClose: () => void;
}

/** Holds the focus above a dimmed page, for as long as it is rendered. */
export function Modal({ title, onClose, children, ...rest }: ModalProps): ReactNode {
  const [opener] = useState(document.activeElement);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        {/* Radix's own overlay adds a style element, which the content security policy forbids. */}
        <div className="pointer-events-auto fixed inset-0 z-40 bg-scrim" />
        <Radix.Content
          aria-describedby={undefined}
          onCloseAutoFocus={() => {
            if (opener instanceof HTMLElement && document.activeElement === document.body) opener.focus();
          }}
          {...rest}
        >
          <Radix.Title asChild>
            <span hidden>{title}</span>
          </Radix.Title>
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

interface DialogProps {
  title: string;
  onClose: () => void;
  wide?: boolean;
  /** Stays open on a click outside, so that a slip loses nothing that was typed. */
  sticky?: boolean;
  children: ReactNode;
}

export function Dialog({ title, onClose, wide, sticky, children }: DialogProps): ReactNode {
  return (
    <Modal
      title={title}
      onClose={onClose}
      onInteractOutside={(event) => sticky && event.preventDefault()}
      className={clsx(
        "floating fixed inset-x-2 top-2 z-40 mx-auto flex max-h-[calc(100dvh-1rem)] flex-col outline-none md:top-[9dvh] md:max-h-[84dvh]",
        wide ? "max-w-2xl" : "max-w-md",
      )}
    >
      <h2 className="shrink-0 truncate py-3.5 pr-12 pl-4 font-semibold text-base">{title}</h2>
      {children}
      {/* Last, so that the first field takes the focus. */}
      <IconButton icon={X} label="Close" onClick={onClose} className="absolute top-2 right-2 md:top-3 md:right-3" />
    </Modal>
  );
}

interface FormDialogProps extends Omit<DialogProps, "sticky"> {
  submitLabel: string;
  submission: Submission;
  onSubmit: () => void;
  blocked?: boolean;
  danger?: boolean;
}

/** A dialog that sends one request. If that fails it shows the server's message and stays as it was. */
export function FormDialog(props: FormDialogProps): ReactNode {
  const { submitLabel, submission, onSubmit, blocked, danger, children, ...dialog } = props;
  return (
    <Dialog sticky {...dialog}>
      <Form onSubmit={onSubmit} blocked={blocked || submission.isPending} className="flex min-h-0 flex-col">
        <div className="flex flex-col gap-4 overflow-y-auto px-4 pb-4">{children}</div>
        <ErrorNote error={submission.error} className="mx-4 mb-4" />
        <div className="flex justify-end gap-2 border-t px-4 py-3">
          <Button onClick={dialog.onClose}>Cancel</Button>
          <Button type="submit" variant={danger ? "danger" : "primary"} disabled={blocked} busy={submission.isPending}>
            {submitLabel}
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}

interface ConfirmDialogProps extends Omit<FormDialogProps, "blocked" | "danger"> {
  /** Text that the user must type first. */
  phrase?: string;
}

/** Asks before something that cannot be undone. */
export function ConfirmDialog({ phrase, children, ...dialog }: ConfirmDialogProps): ReactNode {
  const [typed, setTyped] = useState("");
  return (
    <FormDialog danger blocked={phrase !== undefined && typed.trim() !== phrase.trim()} {...dialog}>
      <p className="text-muted wrap-anywhere">{children}</p>
      {phrase !== undefined && (
        <Field label={`Type “${phrase}” to confirm`} className="wrap-anywhere">
          <Input value={typed} onChange={setTyped} />
        </Field>
      )}
    </FormDialog>
  );
}
