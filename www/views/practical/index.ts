import type { Plugin } from "../../kit.ts";
import { GroupingView } from "./grouping.tsx";
import { HardwareView } from "./hardware.tsx";
import { SubBandView } from "./sub-bands.tsx";

export const plugin: Plugin = {
  views: [
    {
      id: "hardware",
      group: "Real feeds",
      title: "Hardware",
      about: "The best feed that stepped phase shifters and attenuators can make, and what random errors do to it.",
      Body: HardwareView,
    },
    {
      id: "subbands",
      group: "Real feeds",
      title: "Sub-bands",
      about:
        "One feed for a whole band, or a few to switch between, with the highest efficiency at the worst frequency.",
      Body: SubBandView,
    },
    {
      id: "grouping",
      group: "Real feeds",
      title: "Which ports",
      about: "The most efficient ways to group the ports into clusters, and what leaving some unused costs.",
      Body: GroupingView,
    },
  ],
};
