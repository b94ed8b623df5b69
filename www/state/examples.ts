import type { ExampleName } from "../engine/protocol.ts";

export const EXAMPLES: Record<ExampleName, { title: string; about: string; frequencyHz: number }> = {
  dipoles: { title: "Four dipoles", about: "The paper's four parallel dipoles", frequencyHz: 735e6 },
  handset: { title: "Handset", about: "A handset with four unequal monopoles", frequencyHz: 900e6 },
};

export const EXAMPLE_NAMES = Object.keys(EXAMPLES) as ExampleName[];
