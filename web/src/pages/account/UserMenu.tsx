import { LogOut, UserRound } from "lucide-react";
import type { ReactNode } from "react";
import { navigate } from "wouter/use-browser-location";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import { saveDrafts } from "~/lib/draft";
import { useSession } from "~/lib/session";
import { Avatar } from "~/ui/Badge";
import { Button } from "~/ui/Button";
import { Menu, MenuItem } from "~/ui/Menu";
import { isDrawerOpen } from "~/ui/Page";

export function UserMenu(): ReactNode {
  const { user, hasAccounts } = useSession();
  const signOut = useAction(async () => {
    await saveDrafts();
    await api.post("/api/auth/logout", {});
    // A fresh page holds nothing of this user's.
    location.assign("/");
  });
  if (!hasAccounts) return null;
  const trigger = (
    <Button variant="ghost" aria-label={`Signed in as ${user.name}`} className="mr-auto min-w-0 shrink! px-2!">
      <Avatar name={user.name} /> <span className="truncate">{user.name}</span>
    </Button>
  );
  const openAccount = (): void => {
    isDrawerOpen.set(false);
    navigate("/settings/account");
  };
  return (
    <Menu trigger={trigger} align="start">
      <MenuItem icon={<UserRound />} onSelect={openAccount}>
        Account
      </MenuItem>
      <MenuItem icon={<LogOut />} onSelect={() => signOut.mutate()}>
        Sign out
      </MenuItem>
    </Menu>
  );
}
