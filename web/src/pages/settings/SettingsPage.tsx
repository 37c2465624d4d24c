import type { ReactNode } from "react";
import { Redirect, useParams } from "wouter";
import { useAllowed } from "~/lib/session";
import { SETTINGS_SECTIONS } from "~/routes";
import { CurrentSection, SectionTabs } from "~/shell/sections";
import { Page } from "~/ui/Page";

export default function SettingsPage(): ReactNode {
  const sections = useAllowed(SETTINGS_SECTIONS);
  const { section } = useParams();
  const first = sections[0]?.path;
  if (!section && first) return <Redirect replace to={`/settings/${first}`} />;
  return (
    <Page title="Settings" tabs={<SectionTabs base="/settings" sections={sections} />}>
      <CurrentSection sections={sections} given={{}} />
    </Page>
  );
}
