import type { Mark } from "clusterfeed";

/** What is chosen now, drawn the same way on every plot. Add its `x` and `y`. */
export const CHOICE_RING = { type: "points", name: "Your choice", style: "ring", color: "ink" } satisfies Partial<Mark>;
