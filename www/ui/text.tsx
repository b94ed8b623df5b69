// Explanations, notices and the state of a study.
import type { ComponentChildren, VNode } from "preact";
import { useId, useRef } from "preact/hooks";
import type { StudyControls } from "../engine/study.ts";
import { TERMS } from "./terms.ts";

const TIP_WIDTH = 300;
const TIP_ROOM = 160;

/** A "?" that opens an explanation. */
export function Help({ about, children }: { about: string; children: ComponentChildren }): VNode {
  const id = useId();
  const tip = useRef<HTMLSpanElement>(null);
  const place = (button: HTMLElement): void => {
    const { left, top, bottom } = button.getBoundingClientRect();
    const above = bottom + TIP_ROOM > innerHeight;
    Object.assign(tip.current!.style, {
      left: `${scrollX + Math.max(8, Math.min(left - 40, innerWidth - TIP_WIDTH - 24))}px`,
      top: `${scrollY + (above ? top - 6 : bottom + 6)}px`,
      translate: above ? "0 -100%" : "",
    });
  };
  return (
    <>
      <button type="button" class="help" popovertarget={id} onClick={(event) => place(event.currentTarget)}>
        <span class="unseen">Explain {about}</span>
      </button>
      <span ref={tip} id={id} popover="auto" class="tip" role="note">
        {children}
      </span>
    </>
  );
}

export function Term({ name, children }: { name: keyof typeof TERMS; children: string }): VNode {
  return (
    <>
      {children}
      <Help about={children}>{TERMS[name]}</Help>
    </>
  );
}

export function Notice(props: { kind: "info" | "warning" | "error"; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${props.kind}`} role={props.kind === "error" ? "alert" : undefined}>
      {props.children}
    </div>
  );
}

/** Appears only if the work lasts. */
export function Progress(props: { label: string; fraction: number; onCancel: () => void }): VNode {
  return (
    <div class="progress">
      <span>{props.label}</span>
      <progress aria-label={props.label} value={props.fraction} />
      <button type="button" class="quiet" onClick={props.onCancel}>
        Cancel
      </button>
    </div>
  );
}

export function StudyStatus({ study, label = "Computing" }: { study: StudyControls; label?: string }): VNode {
  if (study.error !== undefined) return <Notice kind="error">{study.error}</Notice>;
  return (
    <div class="status">
      {study.busy && <Progress label={label} fraction={study.progress.value} onCancel={study.cancel} />}
      {study.cancelled && (
        <div class="progress stopped">
          <span>{label}: cancelled</span>
          <button type="button" class="quiet" onClick={study.restart}>
            Start again
          </button>
        </div>
      )}
    </div>
  );
}
