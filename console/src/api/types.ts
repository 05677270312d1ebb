// The controller's answers, as docs/api.md describes them. Only the fields that the console uses are here.

export type Role = "view" | "operate" | "engineer" | "local";

export interface Identity {
  name: string;
  role: Role;
}

export interface Distribution {
  mean: number;
  p99: number;
  max: number;
  histogram: { below: number; count: number }[];
}

export interface Task {
  name: string;
  interval_us: number;
  priority: number;
  watchdog_us: number;
  scans: number;
  overruns: number;
  latency_us: Distribution;
  execution_us: Distribution;
}

export interface Fault {
  message: string;
  file: string;
  line: number;
  column: number;
  excerpt: string;
  mark_start: number;
  mark_length: number;
  instance: string;
  task: string;
  scan: number;
}

export interface NamedValue {
  name: string;
  value: string;
}

export interface DeviceState {
  name: string;
  online: boolean;
  enabled: boolean;
  problem: string;
  hint: string;
}

export interface Status {
  state: "EMPTY" | "STOP" | "RUN" | "FAULT";
  program: { name: string; checksum: string } | null;
  fault: Fault | null;
  forces: NamedValue[];
  warnings: string[];
  tasks: Task[];
  devices: DeviceState[];
}

export interface LogEntry {
  number: number;
  time: string;
  severity: string;
  who: string;
  message: string;
}

export interface Recording {
  name: string;
  size: number;
}

export interface Reading {
  value: string;
  forced: boolean;
}

export type Kind =
  | "boolean"
  | "integer"
  | "bits"
  | "real"
  | "duration"
  | "date"
  | "time_of_day"
  | "date_and_time"
  | "character"
  | "string"
  | "enumeration"
  | "reference"
  | "array"
  | "structure"
  | "block"
  | "step";

export interface Variable {
  name: string;
  label: string;
  type: string;
  kind: Kind;
  section: string;
  address: string | null;
  retain: boolean;
  writable: boolean;
  children: number;
  enumerators?: string[];
}

export interface Children {
  variable: Variable | null;
  total: number;
  children: Variable[];
}

export interface Matches {
  matches: Variable[];
  truncated: boolean;
}

export interface PouOutline {
  name: string;
  kind: string;
  owner: number | null;
  file: number;
  first_line: number;
  last_line: number;
  chart: boolean;
}

export interface Outline {
  files: { name: string; lines: number; translated: boolean }[];
  pous: PouOutline[];
}

export interface Source {
  name: string;
  text: string;
  origins: number[] | null;
}

export interface Step {
  name: string;
  initial: boolean;
  line: number;
  active: string;
  time: string | null;
  actions: { name: string; qualifier: string; duration: string | null }[];
}

export interface Transition {
  name: string | null;
  from: number[];
  to: number[];
  condition: string;
  line: number;
}

export interface Chart {
  steps: Step[];
  /** In the order in which they are tried. */
  transitions: Transition[];
}

export interface Pou {
  instances: string[];
  truncated: boolean;
  variables: { name: string; global: boolean; kind: Kind }[];
  uses: [line: number, column: number, length: number, variable: number][];
  chart: Chart | null;
}

export interface ImageByte {
  address: string;
  byte: number;
  value: number;
  /** A mask of bits. */
  forced: number;
}

export interface Channel {
  name: string;
  address: string;
  type: string;
  area: "input" | "output";
  byte: number;
  bit: number;
  bits: number;
}

export type Counters = Record<string, number>;

export interface Device extends DeviceState {
  protocol: string;
  address: number | null;
  model: string | null;
  state: string;
  counters: Counters;
  inputs: ImageByte[];
  outputs: ImageByte[];
  truncated: boolean;
  variables: Channel[];
}

export interface Bus {
  kind: string;
  name: string;
  baud: number | null;
  mode: string | null;
  masters: number[];
  outputs_safe: boolean;
  counters: Counters;
  devices: Device[];
}

export type Edge = "rising" | "falling" | "either";

export interface Trigger {
  name: string;
  edge: Edge;
  level: string;
  before: number;
  after: number;
}

export interface TrendRequest {
  names: string[];
  task?: string;
  trigger?: Trigger;
}

export interface Trend {
  id: number;
  task: string;
  interval_us: number;
  names: string[];
}

export interface Sample {
  scan: number;
  time_ns: number;
  /** Exact. */
  values: string[];
  /** Only for drawing. */
  numbers: (number | null)[];
}

export type TrendState = "running" | "waiting" | "triggered" | "done" | "ended";

export interface Samples {
  state: TrendState;
  trigger: number | null;
  first: number;
  last: number;
  samples: Sample[];
}
