import { type ReactNode, useEffect, useState } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import { reconnect } from "~/events/connection";
import { remember } from "~/lib/storage";
import { Button, buttonClass } from "~/ui/Button";
import { ErrorNote, Note } from "~/ui/Feedback";
import { Field, Input } from "~/ui/Field";
import { Form } from "~/ui/Form";

const GITHUB_ERRORS = new Map([
  ["denied", "You did not allow the sign-in on GitHub."],
  ["expired", "That sign-in took too long, or began at another address. Try again from here."],
  ["not_let_in", "That GitHub account has not been let in. Ask an admin to add it."],
  ["failed", "Signing in with GitHub failed. The server's log says why."],
]);

export default function SignIn({ offersGithub }: { offersGithub: boolean }): ReactNode {
  const [name, setName] = useState("");
  const [password, setPassword] = useState("");
  const signIn = useAction(() => api.post("/api/auth/login", { body: { name, password } }).then(reconnect), {
    showsError: true,
  });
  const githubError = GITHUB_ERRORS.get(new URLSearchParams(location.search).get("signInError") ?? "");
  useEffect(() => {
    document.title = "Sign in · Malamar";
  }, []);

  return (
    <main className="flex h-dvh overflow-y-auto p-4">
      <div className="m-auto flex w-full max-w-sm flex-col gap-5">
        <h1 className="flex flex-col items-center gap-3 font-semibold text-lg">
          <img src="/icon.svg" alt="" className="size-9" />
          Sign in to Malamar
        </h1>
        <Form onSubmit={signIn.mutate} blocked={signIn.isPending} className="card flex flex-col gap-4 p-5">
          <Field label="Name">
            <Input required autoFocus autoComplete="username" autoCapitalize="none" value={name} onChange={setName} />
          </Field>
          <Field label="Password">
            <Input required type="password" autoComplete="current-password" value={password} onChange={setPassword} />
          </Field>
          <ErrorNote error={signIn.error} />
          {githubError && signIn.isIdle && <Note tone="danger">{githubError}</Note>}
          <Button type="submit" variant="primary" busy={signIn.isPending}>
            Sign in
          </Button>
          {offersGithub && (
            <a href="/api/auth/github" onClick={rememberPage} className={buttonClass()}>
              Sign in with GitHub
            </a>
          )}
        </Form>
        <p className="text-center text-muted text-xs">If you have lost your password, an admin can reset it.</p>
      </div>
    </main>
  );
}

function rememberPage(): void {
  if (location.pathname !== "/") remember("afterSignIn", location.pathname);
}
