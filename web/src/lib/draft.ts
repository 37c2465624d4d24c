import { useState } from "react";
import { remember, remembered } from "./storage";

/** Unsent text, which survives navigation and reloads. */
export function useDraft(key: string): [string, (text: string) => void] {
  const [typed, setTyped] = useState<{ key: string; text: string }>();
  const text = typed?.key === key ? typed.text : (remembered(`draft.${key}`) ?? "");
  return [
    text,
    (text) => {
      setTyped({ key, text });
      remember(`draft.${key}`, text);
    },
  ];
}
