import { Ellipsis, Pencil, Trash2, UserRoundPlus, UsersRound } from "lucide-react";
import { type ReactNode, useState } from "react";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import type { User } from "~/api/types";
import { useSession } from "~/lib/session";
import { Avatar, Badge } from "~/ui/Badge";
import { Button, IconButton } from "~/ui/Button";
import { ConfirmDialog } from "~/ui/Dialog";
import { EmptyState, Loaded } from "~/ui/Feedback";
import { Section } from "~/ui/Form";
import { Menu, MenuItem } from "~/ui/Menu";
import { PageBody } from "~/ui/Page";
import { GithubSignIn } from "./GithubSignIn";
import { UserDialog } from "./UserDialog";

export default function People(): ReactNode {
  const { hasAccounts } = useSession();
  const users = useApi("/api/users", {});
  const [isAdding, setAdding] = useState(false);
  const add = (
    <Button variant={hasAccounts ? "secondary" : "primary"} icon={UserRoundPlus} onClick={() => setAdding(true)}>
      {hasAccounts ? "Add a person" : "Create your account"}
    </Button>
  );
  return (
    <>
      {hasAccounts ? (
        <PageBody>
          <Section
            title="People"
            description="Anyone here can have an agent run commands on the server. Add only people you trust with that."
            action={add}
          >
            <Loaded query={users}>
              {({ users }) => (
                <ul className="card divide-y">
                  {users.map((user) => (
                    <Person key={user.id} user={user} />
                  ))}
                </ul>
              )}
            </Loaded>
          </Section>
          <GithubSignIn />
        </PageBody>
      ) : (
        <EmptyState icon={UsersRound} title="Nobody has to sign in" action={add}>
          To share this Malamar, create your own account first. It keeps all that you have made, and switches sign-in on
          for good.
        </EmptyState>
      )}
      {isAdding && <UserDialog onClose={() => setAdding(false)} />}
    </>
  );
}

function Person({ user }: { user: User }): ReactNode {
  const { id, name, isAdmin, email, githubLogin } = user;
  const [dialog, setDialog] = useState<"edit" | "remove" | null>(null);
  const remove = useAction(() => api.delete("/api/users/{id}", { id }), { showsError: true });
  const close = (): void => setDialog(null);
  return (
    <li className="flex items-center gap-3 px-3.5 py-2.5">
      <Avatar name={name} large />
      <div className="min-w-0 flex-1">
        <p className="truncate font-medium">{name}</p>
        <p className="truncate text-muted text-xs">
          {[email ?? "No email address", githubLogin && `${githubLogin} on GitHub`].filter(Boolean).join(" · ")}
        </p>
      </div>
      <Badge tone={isAdmin ? "accent" : "neutral"}>{isAdmin ? "Admin" : "Member"}</Badge>
      <Menu trigger={<IconButton icon={Ellipsis} label={`Actions for ${name}`} />}>
        <MenuItem icon={<Pencil />} onSelect={() => setDialog("edit")}>
          Edit or reset password
        </MenuItem>
        <MenuItem danger icon={<Trash2 />} onSelect={() => setDialog("remove")}>
          Remove
        </MenuItem>
      </Menu>
      {dialog === "edit" && <UserDialog user={user} onClose={close} />}
      {dialog === "remove" && (
        <ConfirmDialog
          title={`Remove ${name}?`}
          submitLabel="Remove"
          submission={remove}
          onSubmit={remove.mutate}
          onClose={close}
        >
          They are signed out at once, and their tokens and drafts are deleted. What they wrote stays.
        </ConfirmDialog>
      )}
    </li>
  );
}
