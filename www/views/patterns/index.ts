// The radiation patterns of each cluster and of their sum.
import type { Plugin } from "../../kit.ts";
import { Cuts, Sphere } from "./views.tsx";

export const plugin: Plugin = {
  views: [
    {
      id: "patterns",
      group: "Patterns",
      title: "Polar cuts",
      about: "Where each cluster radiates with this feed. Clusters that point apart have a low ECC.",
      Body: Cuts,
    },
    {
      id: "sphere",
      group: "Patterns",
      title: "Whole sphere",
      about: "The gain of one cluster, or of their sum, in every direction.",
      Body: Sphere,
    },
  ],
};
