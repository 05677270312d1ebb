import type { Kind, Variable } from "./types";

const composite: Kind[] = ["array", "structure", "block", "step"];
const withoutNumber: Kind[] = [...composite, "string", "character", "reference"];

export const isComposite = (variable: Variable) => composite.includes(variable.kind);
export const canTrend = (variable: Variable) => !withoutNumber.includes(variable.kind);
