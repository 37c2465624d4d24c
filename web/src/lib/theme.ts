import { remember, remembered } from "./storage";
import { createStore } from "./store";

export type Theme = "system" | "light" | "dark";

function storedTheme(): Theme {
  const stored = remembered("theme");
  return stored === "light" || stored === "dark" ? stored : "system";
}

export const theme = createStore(storedTheme());

export function applyTheme(): void {
  const apply = (): void => {
    document.documentElement.dataset.theme = theme.get();
  };
  apply();
  theme.subscribe(apply);
  addEventListener("storage", () => theme.set(storedTheme()));
}

export function chooseTheme(choice: Theme): void {
  remember("theme", choice);
  theme.set(choice);
}

export function toggleTheme(): void {
  const isDark = theme.get() === "system" ? matchMedia("(prefers-color-scheme: dark)").matches : theme.get() === "dark";
  chooseTheme(isDark ? "light" : "dark");
}
