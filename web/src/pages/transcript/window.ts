import type { RunEvent } from "~/api/types";

/** Events fetched at a time. */
export const PAGE_SIZE = 500;
/** More are fetched when the reader comes this close to an edge. */
const MARGIN = 100;
/** Events further than this from the reader are let go. */
export const REACH = 2000;

export type ReadPage = (after: number, limit: number) => Promise<{ events: RunEvent[]; total: number }>;

export interface WindowState {
  /** Consecutive. */
  events: RunEvent[];
  total: number;
  /** Whether the window takes in new events as they happen. */
  isAtTail: boolean;
  /** Counts the times that the events were replaced, not extended. 0 until the first have loaded. */
  jumps: number;
  error: Error | null;
}

/** The part of a transcript around the reader. However long the run, it holds a few thousand events. */
export class TranscriptWindow {
  state: WindowState = { events: [], total: 0, isAtTail: true, jumps: 0, error: null };
  private view: { first: number; last: number } | null = null;
  private target: number | "end" | null = "end";
  /** Until the events of a jump are drawn, none may be added above them, or the list would start in the wrong place. */
  private isDrawn = false;
  private mayBeBehind = false;
  private isLoading = false;

  constructor(
    private readonly read: ReadPage,
    private readonly onChange: (state: WindowState) => void,
  ) {}

  /** Moves to an event, or to the end. */
  jump(target: number | "end"): void {
    this.target = target;
    void this.load();
  }

  /** Says which events are on the screen. */
  look(first: number, last: number): void {
    this.view = { first, last };
    this.isDrawn = true;
    void this.load();
  }

  /** Asks the server whether there is more, as after a lost connection. */
  sync(): void {
    this.mayBeBehind = true;
    void this.load();
  }

  /** Takes live events, which may repeat or leave a gap. */
  receive(events: RunEvent[], length: number): void {
    const total = Math.max(this.state.total, length);
    if (this.state.isAtTail && this.state.jumps > 0) this.append(events, total);
    else this.update({ total });
    void this.load();
  }

  private get first(): number {
    return this.state.events[0]?.seq ?? 1;
  }

  private get last(): number {
    return this.state.events.at(-1)?.seq ?? 0;
  }

  private get isReaderAtEnd(): boolean {
    return !this.view || this.last - this.view.last < MARGIN;
  }

  private async load(): Promise<void> {
    if (this.isLoading) return;
    this.isLoading = true;
    try {
      for (let step = this.nextStep(); step && (await step); step = this.nextStep());
    } catch (error) {
      this.update({ error: error as Error });
    } finally {
      this.isLoading = false;
    }
  }

  /** A step resolves to false if the server had less than was expected, so that nothing asks again in a loop. */
  private nextStep(): Promise<boolean> | null {
    const { total, isAtTail } = this.state;
    if (this.target !== null) return this.replace(this.target);
    const behind = total - this.last;
    if (isAtTail && this.isReaderAtEnd && behind > REACH) return this.replace("end");
    if (this.mayBeBehind || (behind > 0 && (isAtTail || this.isReaderAtEnd))) return this.loadLater();
    const isReaderAtStart = this.isDrawn && this.view !== null && this.view.first - this.first < MARGIN;
    return isReaderAtStart && this.first > 1 ? this.loadEarlier() : null;
  }

  private async replace(target: number | "end"): Promise<boolean> {
    const asked = this.target;
    this.mayBeBehind = false;
    const tail = (total: number): number => Math.max(0, total - PAGE_SIZE);
    const after = target === "end" ? tail(this.state.total) : target - 1;
    let page = await this.read(after, PAGE_SIZE);
    if (target === "end" && tail(page.total) > after) page = await this.read(tail(page.total), PAGE_SIZE);
    // The reader may have asked for another place meanwhile.
    if (this.target !== asked) return true;
    this.target = null;
    this.isDrawn = false;
    const seq = page.events[0]?.seq ?? 1;
    this.view = target === "end" ? null : { first: seq, last: seq };
    const total = Math.max(this.state.total, page.total);
    this.update({ events: page.events, total, isAtTail: target === "end", jumps: this.state.jumps + 1, error: null });
    // The first output may have come while this was being read, and is fetched next.
    return page.events.length > 0 || page.total === 0;
  }

  private async loadLater(): Promise<boolean> {
    const wasUnsure = this.mayBeBehind;
    this.mayBeBehind = false;
    const { events, total } = await this.read(this.last, PAGE_SIZE);
    this.append(events, Math.max(this.state.total, total));
    return events.length > 0 || wasUnsure;
  }

  private append(incoming: RunEvent[], total: number): void {
    const { last, view } = this;
    const fresh = incoming.filter(({ seq }) => seq > last);
    const events = fresh[0]?.seq === last + 1 ? [...this.state.events, ...fresh] : this.state.events;
    const newLast = events.at(-1)?.seq ?? 0;
    // A reader at the end of a live run moves along with it.
    if (view && this.state.isAtTail && view.last >= last) {
      this.view = { first: view.first + newLast - last, last: newLast };
    }
    const keepFrom = (this.view?.first ?? newLast) - REACH;
    const isWithinReach = newLast - (this.view?.last ?? newLast) < REACH;
    this.update({
      events: keepFrom - this.first > PAGE_SIZE ? events.filter(({ seq }) => seq >= keepFrom) : events,
      total,
      isAtTail: isWithinReach && (this.state.isAtTail || newLast >= total),
      error: null,
    });
  }

  private async loadEarlier(): Promise<boolean> {
    const { first } = this;
    const earlier: RunEvent[] = [];
    // The server may send fewer events than were asked for, if they are large.
    for (let after = Math.max(0, first - 1 - PAGE_SIZE); after < first - 1; after = earlier.at(-1)?.seq ?? first) {
      const { events } = await this.read(after, first - 1 - after);
      if (events.length === 0) return false;
      earlier.push(...events);
    }
    if (this.first !== first) return true;
    const keepTo = (this.view?.last ?? first) + REACH;
    const events = [...earlier, ...this.state.events].filter(({ seq }) => seq <= keepTo);
    this.update({ events, isAtTail: this.state.isAtTail && this.last <= keepTo, error: null });
    return true;
  }

  private update(change: Partial<WindowState>): void {
    this.state = { ...this.state, ...change };
    this.onChange(this.state);
  }
}
