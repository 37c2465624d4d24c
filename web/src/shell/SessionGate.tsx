import { lazy, type ReactNode, Suspense, useEffect, useMemo, useRef } from "react";
import { navigate } from "wouter/use-browser-location";
import { useApi } from "~/api/queries";
import type { Schemas } from "~/api/types";
import { connect } from "~/events/connection";
import { SessionContext } from "~/lib/session";
import { remember, remembered } from "~/lib/storage";
import { Loaded } from "~/ui/Feedback";

const SignIn = lazy(() => import("~/pages/account/SignIn"));

/** Shows the app to someone who is let in, and the sign-in page to anyone else, at the same address. */
export function SessionGate({ children }: { children: ReactNode }): ReactNode {
  return (
    <Loaded query={useApi("/api/auth/session", {})} frame={(state) => <main className="flex h-dvh">{state}</main>}>
      {(session) => <Door session={session}>{children}</Door>}
    </Loaded>
  );
}

function Door({ session, children }: { session: Schemas["Session"]; children: ReactNode }): ReactNode {
  const { user, hasAccounts, offersGithub } = session;
  const value = useMemo(() => user && { user, hasAccounts }, [user, hasAccounts]);
  const userId = user?.id;
  const firstUserId = useRef<string>(undefined);
  useEffect(() => {
    if (!userId) return;
    if (!firstUserId.current) {
      firstUserId.current = userId;
      connect();
      returnFromGithub();
    }
    // What has been fetched is someone else's.
    if (firstUserId.current !== userId) location.reload();
  }, [userId]);

  if (value) return <SessionContext value={value}>{children}</SessionContext>;
  return (
    <Suspense>
      <SignIn offersGithub={offersGithub} />
    </Suspense>
  );
}

/** GitHub sends everyone back to the home page. */
function returnFromGithub(): void {
  const wanted = remembered("afterSignIn");
  remember("afterSignIn", "");
  if (location.pathname === "/" && (wanted || location.search.includes("signInError"))) {
    navigate(wanted ?? "/", { replace: true });
  }
}
