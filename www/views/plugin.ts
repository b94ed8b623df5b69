// How a folder of views joins the page.
import type { ComponentType } from "preact";
import type { ExampleName } from "../engine/protocol.ts";
import type { Settings } from "../state/settings.ts";

/** The first row of tabs. */
export const GROUPS = ["Trade-off", "Mutual power", "Patterns", "Real feeds", "Check", "Antenna", "Report"] as const;

export interface View {
  /** Stands in links, so it never changes. */
  id: string;
  group: (typeof GROUPS)[number];
  title: string;
  /** One sentence on what it shows. */
  about: string;
  Body: ComponentType;
  /** Within the group; 50 by default. */
  order?: number;
  hidesAnswer?: boolean;
}

/** An entry of the "From the paper" menu. */
export interface Preset {
  title: string;
  example: ExampleName;
  settings: Settings;
}

export interface Plugin {
  views: View[];
  presets?: Preset[];
  /** Shown in the left column, under the examples. */
  AntennaStep?: ComponentType;
}
