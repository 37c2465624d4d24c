const SAFE_PROTOCOLS = ["http:", "https:", "mailto:"];

/** The address to link to, or null if it could run a script or is relative, as paths in an agent's text are. */
export function safeLink(address: string): string | null {
  try {
    const url = new URL(address);
    return SAFE_PROTOCOLS.includes(url.protocol) ? url.href : null;
  } catch {
    return null;
  }
}
