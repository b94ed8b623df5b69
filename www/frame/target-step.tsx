// Step 3: frequency, ECC limit and power ratio.
import { batch } from "@preact/signals";
import type { VNode } from "preact";
import { antenna } from "../state/antenna.ts";
import { chosen, clusters, frequencyIndex, pick, powerRatios, request } from "../state/request.ts";
import { pinTexts } from "../ui/describe.ts";
import { FrequencyField, NumberField, Range, Slider } from "../ui/fields.tsx";
import { counted, formatHz, formatNumber } from "../ui/format.ts";
import { TERMS } from "../ui/terms.ts";
import { Notice } from "../ui/text.tsx";
import { Step } from "./step.tsx";

const RATIO_LIMITS = { min: 1e-4, max: 1e4 };
const RATIO_SLIDER_DB = 20;

function Frequency(): VNode {
  const all = antenna.value.summary.frequenciesHz;
  const [wanted, used] = [chosen.frequency.value, request.value.frequencyHz];
  return (
    <>
      <FrequencyField label="Frequency" value={used} onChange={(hz) => (chosen.frequency.value = hz)}>
        {all.length > 1 && (
          <Range
            label="Frequency"
            spoken={formatHz(used)}
            value={frequencyIndex.value}
            min={0}
            max={all.length - 1}
            step={1}
            onChange={(index) => (chosen.frequency.value = all[index]!)}
          />
        )}
      </FrequencyField>
      {wanted !== null && formatHz(wanted) !== formatHz(used) && (
        <p class="muted" role="status">
          There is no data at {formatHz(wanted)}; this is the nearest.
        </p>
      )}
    </>
  );
}

function Ratios(): VNode {
  const given = chosen.alphas.value ?? powerRatios.value;
  const ratios = clusters.value.map((_, m) => (given?.[m] ?? 1) / (given?.[0] || 1));
  const field = (m: number) => ({
    ...RATIO_LIMITS,
    value: ratios[m]!,
    disabled: powerRatios.value === null || chosen.alphas.value !== null,
    help: m === 1 ? TERMS.ratio : undefined,
    onChange: (ratio: number) => pick({ powerRatios: ratios.with(m, ratio) }),
  });
  if (ratios.length > 2) {
    return (
      <>
        {ratios.slice(1).map((_, index) => (
          <NumberField key={index} label={`Power ratio of cluster ${index + 2}`} {...field(index + 1)} />
        ))}
      </>
    );
  }
  const second = field(1);
  return (
    <NumberField label="Power ratio" {...second}>
      <Range
        label="Power ratio"
        spoken={formatNumber(second.value)}
        disabled={second.disabled}
        value={10 * Math.log10(second.value)}
        min={-RATIO_SLIDER_DB}
        max={RATIO_SLIDER_DB}
        step={0.5}
        onChange={(db) => second.onChange(Number((10 ** (db / 10)).toPrecision(3)))}
      />
    </NumberField>
  );
}

function clearAdvanced(): void {
  batch(() => {
    chosen.ratios.value ??= [];
    chosen.mutual.value = [];
    chosen.pairEcc.value = [];
    chosen.alphas.value = null;
  });
}

/** Targets from "Advanced" or from a click on a plot change the answer, so they show even while that is closed. */
function OtherTargets(): VNode | null {
  const ownLimits = chosen.pairEcc.value.length;
  const texts =
    powerRatios.value === null
      ? ["free power ratios, and so no ECC limit"]
      : [...pinTexts(request.value), ...(ownLimits > 0 ? [`own ECC limits for ${counted(ownLimits, "pair")}`] : [])];
  if (texts.length === 0) return null;
  return (
    <Notice kind="info">
      Also set: {texts.join("; ")}.{" "}
      <button type="button" class="link" onClick={clearAdvanced}>
        Release
      </button>
    </Notice>
  );
}

export function TargetStep(): VNode {
  return (
    <Step number={3} title="Targets">
      <Frequency />
      {clusters.value.length > 1 && (
        <>
          <Slider
            label="ECC limit"
            help={TERMS.ecc}
            value={chosen.ecc.value}
            disabled={powerRatios.value === null}
            min={0}
            max={1}
            step={0.005}
            onChange={(limit) => (chosen.ecc.value = limit)}
          />
          <Ratios />
        </>
      )}
      <OtherTargets />
    </Step>
  );
}
