import type { Plugin } from "../../kit.ts";
import { ImportView } from "./import-view.tsx";

export const plugin: Plugin = {
  views: [
    {
      id: "import",
      group: "Antenna",
      title: "Files",
      about: "What was read from each file and what was assumed. Change anything that is not as you exported it.",
      Body: ImportView,
      order: 10,
      hidesAnswer: true,
    },
  ],
};
