// Dipoles solved in the browser, as a third way to get an antenna.
import type { Plugin } from "../../kit.ts";
import { WireSliders } from "./sliders.tsx";
import { SpacingView } from "./spacing.tsx";
import { WireView } from "./view.tsx";
import "./wire.css";

export const plugin: Plugin = {
  views: [
    {
      id: "wire",
      group: "Antenna",
      title: "Wire lab",
      about: "Dipoles solved here by the method of moments. The sliders under Antenna work in every view.",
      Body: WireView,
    },
    {
      id: "spacing",
      group: "Antenna",
      title: "Spacing",
      about: "What the ECC limit costs as the wires move apart.",
      Body: SpacingView,
    },
  ],
  presets: [
    {
      title: "721 MHz, ECC 0 against spacing",
      example: "dipoles",
      settings: { view: "spacing", frequency: 721e6, ecc: 0 },
    },
  ],
  AntennaStep: WireSliders,
};
