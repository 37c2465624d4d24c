import { navigate } from "wouter/use-browser-location";
import { remember, remembered } from "~/lib/storage";

/** They are missing over plain http, and on some phones. */
export const canNotify = "Notification" in window && isSecureContext;

export function isNotifying(): boolean {
  return canNotify && Notification.permission === "granted" && remembered("notifies") !== null;
}

/** Says whether they are on afterwards. */
export async function setNotifying(isWanted: boolean): Promise<boolean> {
  const isOn = isWanted && (await Notification.requestPermission()) === "granted";
  remember("notifies", isOn ? "yes" : "");
  return isOn;
}

export function notifyInBrowser(title: string, body: string, href: string): void {
  if (!isNotifying() || document.hasFocus()) return;
  try {
    // With one tag, several tabs show one notification between them.
    const notification = new Notification(title, { body, tag: href, icon: "/icon.svg" });
    notification.onclick = () => {
      focus();
      navigate(href);
      notification.close();
    };
  } catch {
    // Android lets only a service worker make one. The badge and the toast remain.
  }
}
