import type { ReactNode } from "react";
import { Redirect, useParams } from "wouter";
import { useMinimumWidth } from "~/lib/hooks";
import { useAllowed } from "~/lib/session";
import { SETTINGS_SECTIONS, sectionHref } from "~/routes";
import { SidebarLink } from "~/shell/SidebarLink";
import { CurrentSection, SectionTabs } from "~/shell/sections";
import { Page } from "~/ui/Page";

export default function SettingsPage(): ReactNode {
  const sections = useAllowed(SETTINGS_SECTIONS);
  const { section: current = "" } = useParams();
  const isWide = useMinimumWidth("lg");
  const first = sections[0]?.path;
  if (!current && first) return <Redirect replace to={`/settings/${first}`} />;
  return (
    <Page title="Settings" tabs={!isWide && <SectionTabs base="/settings" sections={sections} />}>
      <div className="flex min-h-0 flex-1">
        {isWide && (
          <nav aria-label="Sections" className="flex w-48 shrink-0 flex-col gap-px overflow-y-auto border-r p-2">
            {sections.map((section) => (
              <SidebarLink
                key={section.path}
                href={sectionHref("/settings", section)}
                title={section.title}
                icon={<section.icon className="text-muted" />}
                isCurrent={section.path === current}
              />
            ))}
          </nav>
        )}
        <div className="flex min-w-0 flex-1 flex-col">
          <CurrentSection sections={sections} given={{}} />
        </div>
      </div>
    </Page>
  );
}
