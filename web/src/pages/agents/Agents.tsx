import {
  type Announcements,
  closestCenter,
  DndContext,
  KeyboardSensor,
  PointerSensor,
  type UniqueIdentifier,
  useSensor,
  useSensors,
} from "@dnd-kit/core";
import {
  arrayMove,
  SortableContext,
  sortableKeyboardCoordinates,
  useSortable,
  verticalListSortingStrategy,
} from "@dnd-kit/sortable";
import clsx from "clsx";
import { ArrowDown, ArrowUp, Bot, Ellipsis, GripVertical, Pencil, Plus, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import type { Agent, Workspace } from "~/api/types";
import { useCommands } from "~/lib/commands";
import { describeHealth, useClis } from "~/pages/settings/cli-health";
import { Avatar, Badge } from "~/ui/Badge";
import { Button, buttonClass, IconButton } from "~/ui/Button";
import { ConfirmDialog } from "~/ui/Dialog";
import { EmptyState, Loaded } from "~/ui/Feedback";
import { Section } from "~/ui/Form";
import { Menu, MenuItem, MenuSeparator } from "~/ui/Menu";
import { PageBody } from "~/ui/Page";
import { AgentDialog } from "./AgentDialog";

export default function Agents({ workspace: { id } }: { workspace: Workspace }): ReactNode {
  const [isAdding, setAdding] = useState(false);
  useCommands("Agents", [{ title: "Add agent", icon: Plus, shortcut: "a", run: () => setAdding(true) }]);
  const add = (
    <Button icon={Plus} onClick={() => setAdding(true)}>
      Add agent
    </Button>
  );
  const ask = (
    <Link href={`/workspaces/${id}/chats`} className={buttonClass("ghost")}>
      Ask Malamar to make a team
    </Link>
  );
  return (
    <>
      <Loaded query={useApi("/api/workspaces/{id}/agents", { id })}>
        {({ agents }) =>
          agents.length === 0 ? (
            <EmptyState
              icon={Bot}
              title="No agents yet"
              action={
                <>
                  {add}
                  {ask}
                </>
              }
            >
              An agent is an instruction and the CLI that follows it. Agents take turns on each task.
            </EmptyState>
          ) : (
            <PageBody>
              <Section
                title="Agents"
                description="They take turns from top to bottom, and go round again until nobody has more to add."
                action={add}
              >
                <Team workspaceId={id} agents={agents} />
              </Section>
            </PageBody>
          )
        }
      </Loaded>
      {isAdding && <AgentDialog workspaceId={id} onClose={() => setAdding(false)} />}
    </>
  );
}

function Team({ workspaceId: id, agents: saved }: { workspaceId: string; agents: Agent[] }): ReactNode {
  const reorder = useAction((agents: Agent[]) =>
    api.put("/api/workspaces/{id}/agents/reorder", { id, body: { agentIds: agents.map(({ id }) => id) } }),
  );
  const agents = reorder.isPending ? reorder.variables : saved;
  const indexOf = (id: UniqueIdentifier): number => agents.findIndex((agent) => agent.id === id);
  const move = (from: number, to: number): void => reorder.mutate(arrayMove(agents, from, to));
  const sensors = useSensors(
    useSensor(PointerSensor),
    useSensor(KeyboardSensor, { coordinateGetter: sortableKeyboardCoordinates }),
  );

  const nameOf = (id: UniqueIdentifier): string => agents[indexOf(id)]?.name ?? "The agent";
  const place = (id: UniqueIdentifier): string => `place ${indexOf(id) + 1} of ${agents.length}`;
  const announcements: Announcements = {
    onDragStart: ({ active }) => `Picked up ${nameOf(active.id)}.`,
    onDragOver: ({ active, over }) => (over ? `${nameOf(active.id)} is over ${place(over.id)}.` : undefined),
    onDragEnd: ({ active, over }) => `Dropped ${nameOf(active.id)} at ${place((over ?? active).id)}.`,
    onDragCancel: ({ active }) => `${nameOf(active.id)} stays at ${place(active.id)}.`,
  };

  return (
    <DndContext
      sensors={sensors}
      collisionDetection={closestCenter}
      accessibility={{ announcements }}
      onDragEnd={({ active, over }) => over && over.id !== active.id && move(indexOf(active.id), indexOf(over.id))}
    >
      <SortableContext items={agents} strategy={verticalListSortingStrategy}>
        <ol className="flex flex-col gap-2">
          {agents.map((agent, index) => (
            <AgentCard
              key={agent.id}
              agent={agent}
              isFirst={index === 0}
              isLast={index === agents.length - 1}
              onMove={(step) => move(index, index + step)}
            />
          ))}
        </ol>
      </SortableContext>
    </DndContext>
  );
}

interface AgentCardProps {
  agent: Agent;
  isFirst: boolean;
  isLast: boolean;
  onMove: (step: number) => void;
}

function AgentCard({ agent, isFirst, isLast, onMove }: AgentCardProps): ReactNode {
  const { id, name, instruction, cliType, model, permission } = agent;
  const { attributes, listeners, setNodeRef, setActivatorNodeRef, transform, transition, isDragging } = useSortable({
    id,
  });
  const [dialog, setDialog] = useState<"edit" | "delete" | null>(null);
  const close = (): void => setDialog(null);
  const remove = useAction(() => api.delete("/api/agents/{id}", { id }), { showsError: true });
  const clis = useClis();
  const cli = clis?.find((cli) => cli.id === cliType);
  const health = describeHealth(cli);

  return (
    <li
      ref={setNodeRef}
      style={{ transform: transform ? `translateY(${transform.y}px)` : undefined, transition }}
      className={clsx(
        "card relative flex items-start gap-2 px-1.5 py-3 hover:border-line-strong",
        isDragging && "z-10 shadow-float",
      )}
    >
      <IconButton
        ref={setActivatorNodeRef}
        icon={GripVertical}
        label={`Reorder ${name}`}
        className="relative z-1 cursor-grab touch-none md:mt-0.5"
        {...attributes}
        {...listeners}
      />
      <span className="flex pr-1 max-sm:hidden">
        <Avatar name={name} large />
      </span>
      <div className="min-w-0 flex-1">
        <div className="flex flex-wrap items-center gap-x-2 gap-y-1">
          <h3 className="min-w-0">
            <button
              type="button"
              onClick={() => setDialog("edit")}
              className="block max-w-full truncate font-semibold after:absolute after:inset-0"
            >
              {name}
            </button>
          </h3>
          <span className="truncate text-muted text-xs">
            {[cli?.name ?? cliType, model].filter(Boolean).join(" · ")}
          </span>
          {permission === "edit" && <Badge>Files only</Badge>}
          {clis && health.tone !== "success" && (
            <Badge tone={health.tone === "danger" ? "danger" : "warning"}>{health.text}</Badge>
          )}
        </div>
        <p
          className={clsx(
            "mt-1 line-clamp-2 text-muted wrap-anywhere",
            cli?.capabilities.ai === false && "font-mono text-xs/5",
          )}
        >
          {instruction.slice(0, 400)}
        </p>
      </div>
      <Menu trigger={<IconButton icon={Ellipsis} label={`Actions for ${name}`} className="relative md:mt-0.5" />}>
        <MenuItem icon={<Pencil />} onSelect={() => setDialog("edit")}>
          Edit
        </MenuItem>
        <MenuItem icon={<ArrowUp />} disabled={isFirst} onSelect={() => onMove(-1)}>
          Move up
        </MenuItem>
        <MenuItem icon={<ArrowDown />} disabled={isLast} onSelect={() => onMove(1)}>
          Move down
        </MenuItem>
        <MenuSeparator />
        <MenuItem danger icon={<Trash2 />} onSelect={() => setDialog("delete")}>
          Delete agent
        </MenuItem>
      </Menu>
      {dialog === "edit" && <AgentDialog workspaceId={agent.workspaceId} agent={agent} onClose={close} />}
      {dialog === "delete" && (
        <ConfirmDialog
          title={`Delete ${name}?`}
          submitLabel="Delete agent"
          submission={remove}
          onSubmit={remove.mutate}
          onClose={close}
        >
          Its instruction is deleted for good. Its comments stay, and its chats pass to Malamar.
        </ConfirmDialog>
      )}
    </li>
  );
}
