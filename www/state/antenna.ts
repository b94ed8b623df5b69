// The open antenna.
import { batch, computed, signal } from "@preact/signals";
import { load, type LoadedAntenna } from "../engine/engine.ts";
import { Latest, whileAwaited } from "../engine/latest.ts";
import type { Source } from "../engine/protocol.ts";
import { messageOf } from "../engine/study.ts";
import { FIRST_VIEW, pageNotice, view } from "./display.ts";
import { resetAntennaSettings } from "./settings.ts";

/** Long enough for a wire array to be solved while its slider moves on. */
const PATIENCE_MS = 500;

export const loaded = signal<LoadedAntenna>();

/** For all that is shown only once an antenna is open. */
export const antenna = computed(() => loaded.value!);

export const failedLoad = signal<{ source: Source; message: string }>();

/** The share of a running load that is done. */
export const loadProgress = signal<number>();

const latest = new Latest(PATIENCE_MS);
let abandonWaiting: (() => void) | undefined;

/** With one port to an antenna there is little to optimise, and the usual figures are what is wanted. */
function chooseView(previous: LoadedAntenna | undefined, { source, summary }: LoadedAntenna): void {
  if (source.kind === "files" && summary.ports <= 2) view.value = "check";
  else if (view.value === "check" && previous && previous.summary.ports <= 2) view.value = FIRST_VIEW;
}

interface OpenOptions {
  keepSettings?: boolean;
  /** Runs as the antenna takes its place, so that no result mixes it with the old settings. */
  onOpen?: () => void;
}

function adopt(next: LoadedAntenna, { keepSettings, onOpen }: OpenOptions): void {
  const previous = loaded.value;
  batch(() => {
    if (!keepSettings || (previous && previous.summary.ports !== next.summary.ports)) resetAntennaSettings();
    if (!keepSettings) chooseView(previous, next);
    loaded.value = next;
    failedLoad.value = pageNotice.value = undefined;
    onOpen?.();
  });
}

/** Tells whether it opened. If not, the old antenna stays: the source was refused, or a later call took over. */
export function openAntenna(source: Source, options: OpenOptions = {}): Promise<boolean> {
  const attempt = async (signal: AbortSignal): Promise<boolean> => {
    abandonWaiting = undefined;
    loadProgress.value = 0;
    try {
      const next = await load(source, { signal, onProgress: (fraction) => (loadProgress.value = fraction) });
      adopt(next, options);
      return true;
    } catch (error) {
      if (!signal.aborted) failedLoad.value = { source, message: messageOf(error) };
      return false;
    } finally {
      if (!signal.aborted) loadProgress.value = undefined;
    }
  };
  return new Promise((resolve) => {
    abandonWaiting?.();
    abandonWaiting = () => resolve(false);
    latest.run((signal) => whileAwaited(() => attempt(signal)).then(resolve));
  });
}

export function cancelLoad(): void {
  abandonWaiting?.();
  latest.cancel();
  loadProgress.value = undefined;
}
