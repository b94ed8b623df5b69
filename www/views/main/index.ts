import type { Plugin } from "../../kit.ts";
import { FrequencyPlot } from "./frequency.tsx";
import { PairsView } from "./pairs.tsx";
import { ReportView } from "./report.tsx";
import { TradeOffView } from "./trade-off.tsx";
import { WeightsView } from "./weights.tsx";

export const plugin: Plugin = {
  views: [
    {
      id: "tradeoff",
      group: "Trade-off",
      title: "ECC limit",
      about:
        "Each curve is the best efficiency found at each ECC limit. The dots are random feeds at your power ratio.",
      Body: TradeOffView,
      order: 1,
    },
    {
      id: "frequency",
      group: "Trade-off",
      title: "Frequency",
      about: "The best feed is found anew at each frequency, with your ECC limit and without it.",
      Body: FrequencyPlot,
      order: 2,
    },
    {
      id: "pairs",
      group: "Trade-off",
      title: "ECC of each pair",
      about: "How alike each two clusters radiate with the chosen feed.",
      Body: PairsView,
      order: 90,
    },
    {
      id: "weights",
      group: "Real feeds",
      title: "Try your own",
      about: "Paste any weights to see what they give, beside the best feed.",
      Body: WeightsView,
      order: 90,
    },
    {
      id: "report",
      group: "Report",
      title: "Report",
      about: "Inputs, assumptions, warnings and results on one page.",
      Body: ReportView,
      hidesAnswer: true,
    },
  ],
};
