// The paper's studies beyond the trade-off and the frequency plot.
import type { Plugin } from "../../kit.ts";
import { FrozenView } from "./frozen.tsx";
import { MapView } from "./map.tsx";
import { PowerView } from "./power.tsx";
import { presets } from "./presets.ts";
import { RatioView } from "./ratio-sweep.tsx";
import { needingRatios } from "./ratios.tsx";
import { TuningView } from "./tuning.tsx";

export const plugin: Plugin = {
  views: [
    {
      id: "ratio",
      group: "Trade-off",
      title: "Power ratio",
      about: "What it costs to make one cluster radiate more than another.",
      Body: needingRatios(RatioView),
    },
    {
      id: "map",
      group: "Mutual power",
      title: "β–γ map",
      about: "The best efficiency for each real (β) and imaginary (γ) share of power that two clusters have in common.",
      Body: needingRatios(MapView),
    },
    {
      id: "power",
      group: "Mutual power",
      title: "Power parts",
      about: "How the radiated power splits into each cluster's own power and their mutual power, as β or γ varies.",
      Body: needingRatios(PowerView),
    },
    {
      id: "frozen",
      group: "Real feeds",
      title: "Frozen weights",
      about: "How far from the chosen frequency its feed still works, against a feed tuned at every frequency.",
      Body: FrozenView,
    },
    {
      id: "tuning",
      group: "Real feeds",
      title: "Tuned weights",
      about: "The best weights at each frequency: what a tunable feed would have to follow.",
      Body: TuningView,
    },
  ],
  presets,
};
