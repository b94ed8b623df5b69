// The page's layout.
import { effect, signal } from "@preact/signals";
import type { VNode } from "preact";
import { awaited } from "../engine/latest.ts";
import { cancelLoad, failedLoad, loaded, loadProgress } from "../state/antenna.ts";
import { embed, isDark, pageNotice, view } from "../state/display.ts";
import { takeDropped } from "../state/intake.ts";
import { currentLink } from "../state/address.ts";
import { Notice, Progress } from "../ui/text.tsx";
import { Advanced } from "./advanced.tsx";
import { Answer } from "./answer.tsx";
import { AntennaStep } from "./antenna-step.tsx";
import { ClusterStep } from "./cluster-step.tsx";
import { Footer, Header } from "./header.tsx";
import { currentView, Tabs, ViewBody } from "./tabs.tsx";
import { TargetStep } from "./target-step.tsx";

const isDraggingFiles = signal(false);

/** Ties what lies outside the component tree to the state. */
export function followDisplay(): void {
  effect(() => void (document.documentElement.dataset.theme = isDark.value ? "dark" : "light"));
  effect(() => void document.body.toggleAttribute("data-busy", awaited.value > 0));
  effect(() => void document.body.toggleAttribute("data-dragging", isDraggingFiles.value));
  // Anywhere on the page: a drop that missed would make the browser leave it.
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      isDraggingFiles.value = type === "dragover";
      if (type === "drop") takeDropped(event.dataTransfer);
    });
  }
}

function PageNotice(): VNode | null {
  const notice = pageNotice.value;
  if (!notice) return null;
  return (
    <div class="page-notice screen-only" role="status">
      <Notice kind={notice.kind}>
        <span>{notice.message}</span>
        <button type="button" class="quiet" onClick={() => (pageNotice.value = undefined)}>
          Dismiss
        </button>
      </Notice>
    </div>
  );
}

function Embedded(): VNode {
  return (
    <main class="embedded">
      <h1 class="unseen">clusterfeed: {currentView.value.title}</h1>
      <PageNotice />
      <ViewBody />
      {!currentView.value.hidesAnswer && <Answer brief />}
      <a
        href={currentLink()
          .replace(/([?&])embed=1&?/g, "$1")
          .replace(/&$/, "")}
        target="_blank"
        rel="noreferrer"
      >
        Open in clusterfeed
      </a>
    </main>
  );
}

function Starting(): VNode {
  if (awaited.value === 0)
    return <Notice kind="error">clusterfeed could not start. {failedLoad.value?.message}</Notice>;
  return (
    <div class="starting">
      <Progress label="Opening the antenna" fraction={loadProgress.value ?? 0} onCancel={cancelLoad} />
    </div>
  );
}

export function App(): VNode {
  if (!loaded.value) return <Starting />;
  if (embed.value) return <Embedded />;
  return (
    <>
      <Header />
      <PageNotice />
      <main class="columns">
        <div class="steps screen-only">
          <AntennaStep />
          <ClusterStep />
          <TargetStep />
          <Advanced />
        </div>
        <div class="results">
          {!currentView.value.hidesAnswer && <Answer />}
          <section class="card views" aria-label="Views">
            <Tabs />
            {currentView.value.id !== view.value && <Notice kind="warning">There is no view “{view.value}”.</Notice>}
            <ViewBody />
          </section>
        </div>
      </main>
      <Footer />
    </>
  );
}
