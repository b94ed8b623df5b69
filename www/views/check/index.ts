// The usual MIMO figures of the antenna as it is, with one port per antenna.
import type { Plugin } from "../../kit.ts";
import { Correlation, Efficiency, Matching, Reflection } from "./curves.tsx";
import { Summary } from "./summary.tsx";
import "./check.css";

const common = { group: "Check", hidesAnswer: true } as const;

export const plugin: Plugin = {
  views: [
    {
      ...common,
      id: "check",
      title: "Pass or fail",
      about: "The usual MIMO figures of each port as it is, without clusters: their worst values in your band.",
      Body: Summary,
    },
    {
      ...common,
      id: "matching",
      title: "Matching",
      about: "What each port reflects, and what it passes to the others.",
      Body: Matching,
    },
    {
      ...common,
      id: "efficiency",
      title: "Efficiency",
      about: "What each port radiates and receives while the others are terminated.",
      Body: Efficiency,
    },
    {
      ...common,
      id: "correlation",
      title: "Correlation",
      about: "How alike the ports are, pair by pair, from the S-parameters and from the patterns.",
      Body: Correlation,
    },
    {
      ...common,
      id: "tarc",
      title: "TARC",
      about: "What comes back when all ports are driven together.",
      Body: Reflection,
      hidesAnswer: false,
    },
  ],
};
