/** Opens the browser's file chooser. Call it from a click. */
export function pickFiles(onPick: (files: File[]) => void, options: { accept?: string; multiple?: boolean }): void {
  const input = Object.assign(document.createElement("input"), { type: "file", ...options });
  input.onchange = () => onPick([...(input.files ?? [])]);
  input.click();
}
