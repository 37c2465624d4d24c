import type { ReactNode } from "react";
import { SETTINGS_SECTIONS } from "~/routes";
import { CurrentSection, SectionTabs } from "~/shell/sections";
import { Page } from "~/ui/Page";

export default function SettingsPage(): ReactNode {
  return (
    <Page title="Settings" tabs={<SectionTabs base="/settings" sections={SETTINGS_SECTIONS} />}>
      <CurrentSection sections={SETTINGS_SECTIONS} given={{}} />
    </Page>
  );
}
