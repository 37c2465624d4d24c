// The browser's storage may be switched off or full. The app then works, and forgets.

export function remembered(key: string): string | null {
  try {
    return localStorage.getItem(`malamar.${key}`);
  } catch {
    return null;
  }
}

/** An empty value removes the key. */
export function remember(key: string, value: string): void {
  try {
    if (value) localStorage.setItem(`malamar.${key}`, value);
    else localStorage.removeItem(`malamar.${key}`);
  } catch {
    // See above.
  }
}
