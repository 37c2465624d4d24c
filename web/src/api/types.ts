import type { components } from "./schema";

/** Every shape in the OpenAPI document, by name. */
export type Schemas = components["schemas"];

export type Adapter = Schemas["AdapterSummary"];
export type Agent = Schemas["Agent"];
export type Branch = Schemas["BranchStatus"];
export type Chat = Schemas["Chat"];
export type CliHealth = Schemas["CliHealth"];
export type Comment = Schemas["Comment"];
export type DailyUsage = Schemas["DailyUsage"];
export type Diff = Schemas["Diff"];
export type FileChange = Schemas["FileChange"];
export type LineComment = Schemas["LineComment"];
export type Log = Schemas["Log"];
export type Message = Schemas["Message"];
export type Run = Schemas["Run"];
export type RunEvent = Schemas["RunEvent"];
export type Schedule = Schemas["Schedule"];
export type Settings = Schemas["Settings"];
export type Task = Schemas["Task"];
export type TaskStatus = Schemas["TaskStatus"];
export type Usage = Schemas["Usage"];
export type User = Schemas["User"];
export type Workspace = Schemas["Workspace"];
