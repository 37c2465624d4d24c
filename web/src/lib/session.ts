import { createContext, use } from "react";
import type { User } from "~/api/types";

export interface Session {
  user: User;
  /** Without accounts, `user` is the single user, who is an admin. */
  hasAccounts: boolean;
}

export const SessionContext = createContext<Session | null>(null);

export function useSession(): Session {
  const session = use(SessionContext);
  if (!session) throw new Error("Nobody is signed in");
  return session;
}

export interface Restricted {
  isForAdmins?: boolean;
  needsAccounts?: boolean;
}

/** Those of the links or tabs that this user can use. */
export function useAllowed<Item extends Restricted>(items: Item[]): Item[] {
  const { user, hasAccounts } = useSession();
  return items.filter((item) => (user.isAdmin || !item.isForAdmins) && (hasAccounts || !item.needsAccounts));
}
