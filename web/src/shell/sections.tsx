import type { UseQueryResult } from "@tanstack/react-query";
import { Compass } from "lucide-react";
import { type ReactNode, Suspense } from "react";
import { Link, useParams } from "wouter";
import { navigate } from "wouter/use-browser-location";
import type { Command } from "~/lib/commands";
import { type Destination, type Section, sectionHref } from "~/routes";
import { buttonClass } from "~/ui/Button";
import { EmptyState, Loaded, Loading } from "~/ui/Feedback";
import { Page, Tabs } from "~/ui/Page";

export function goTo({ title, icon, shortcut }: Destination, href: string): Command {
  return { title: `Go to ${title}`, icon, shortcut, run: () => navigate(href) };
}

export function SectionTabs({ base, sections }: { base: string; sections: Destination[] }): ReactNode {
  const { section: current = "" } = useParams();
  const tabs = sections.map((section) => ({
    ...section,
    href: sectionHref(base, section),
    isCurrent: section.path === current,
  }));
  return <Tabs label="Sections" tabs={tabs} />;
}

/** The section that the address names. */
export function CurrentSection<Props extends object>(props: { sections: Section<Props>[]; given: Props }): ReactNode {
  const { section = "", item } = useParams();
  const Component = props.sections.find(({ path }) => path === section)?.component;
  if (!Component) return <NothingHere />;
  return (
    <Suspense fallback={<Loading />}>
      <Component {...props.given} item={item} />
    </Suspense>
  );
}

interface LoadedPageProps<Data> {
  /** Stands in the header until there is data. */
  title: string;
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}

/** A page about one thing. While that is loading or missing there is still a header, and so a way out on a phone. */
export function LoadedPage<Data>({ title, query, children }: LoadedPageProps<Data>): ReactNode {
  return (
    <Loaded query={query} frame={(state) => <Page title={title}>{state}</Page>}>
      {children}
    </Loaded>
  );
}

function NothingHere(): ReactNode {
  const home = (
    <Link href="/" className={buttonClass()}>
      Go to Workspaces
    </Link>
  );
  return <EmptyState icon={Compass} title="There is no page at this address" action={home} />;
}

export function NotFound(): ReactNode {
  return (
    <Page title="Not found">
      <NothingHere />
    </Page>
  );
}
