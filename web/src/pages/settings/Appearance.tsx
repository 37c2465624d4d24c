import type { ReactNode } from "react";
import { useStore } from "~/lib/store";
import { chooseTheme, type Theme, theme } from "~/lib/theme";
import { Choices } from "~/ui/Field";
import { Section } from "~/ui/Form";
import { PageBody } from "~/ui/Page";

const THEMES: { value: Theme; title: string; hint: string }[] = [
  { value: "system", title: "System", hint: "Follows this device." },
  { value: "light", title: "Light", hint: "Always light." },
  { value: "dark", title: "Dark", hint: "Always dark." },
];

export default function Appearance(): ReactNode {
  return (
    <PageBody>
      <Section title="Appearance" description="Kept in this browser.">
        <div className="card p-4">
          <Choices
            label="Theme"
            value={useStore(theme)}
            onChange={chooseTheme}
            options={THEMES}
            className="sm:grid-cols-3"
          />
        </div>
      </Section>
    </PageBody>
  );
}
