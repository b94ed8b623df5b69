// Two rows of tabs, and the open view.
import { computed } from "@preact/signals";
import type { VNode } from "preact";
import { useErrorBoundary, useLayoutEffect } from "preact/hooks";
import { messageOf } from "../engine/study.ts";
import { antenna } from "../state/antenna.ts";
import { FIRST_VIEW, showView, view } from "../state/display.ts";
import { request } from "../state/request.ts";
import { Notice } from "../ui/text.tsx";
import { plugins } from "../views/index.ts";
import { GROUPS, type View } from "../views/plugin.ts";

const views = plugins.flatMap((plugin) => plugin.views).toSorted((a, b) => (a.order ?? 50) - (b.order ?? 50));
const lastInGroup = new Map<string, View>();

export const currentView = computed(
  () => views.find(({ id }) => id === view.value) ?? views.find(({ id }) => id === FIRST_VIEW)!,
);

interface Tab {
  text: string;
  opens: View;
  holds: View[];
}

function TabRow(props: { label: string; class: string; tabs: Tab[] }): VNode {
  return (
    <nav aria-label={props.label} class={`tabs ${props.class} screen-only`}>
      {props.tabs.map(({ text, opens: { id }, holds }) => (
        <button
          key={text}
          type="button"
          data-views={holds.map((each) => each.id).join(" ")}
          aria-current={id === currentView.value.id}
          onClick={() => showView(id)}
        >
          {text}
        </button>
      ))}
    </nav>
  );
}

export function Tabs(): VNode {
  const current = currentView.value;
  lastInGroup.set(current.group, current);
  const groups = GROUPS.flatMap((group): Tab[] => {
    const holds = views.filter((each) => each.group === group);
    return holds[0] ? [{ text: group, opens: lastInGroup.get(group) ?? holds[0], holds }] : [];
  });
  const siblings = views.filter(({ group }) => group === current.group);
  return (
    <>
      <TabRow label="Topics" class="groups" tabs={groups} />
      {siblings.length > 1 && (
        <TabRow
          label={`Views of ${current.group}`}
          class="members"
          tabs={siblings.map((each) => ({ text: each.title, opens: each, holds: [each] }))}
        />
      )}
    </>
  );
}

function Guarded({ Body }: View): VNode {
  const [error, reset] = useErrorBoundary();
  useLayoutEffect(() => void (error && reset()), [antenna.value, request.value]);
  return error ? <Notice kind="error">This view could not be drawn: {messageOf(error)}</Notice> : <Body />;
}

export function ViewBody(): VNode {
  const current = currentView.value;
  return (
    <div class="view" data-view={current.id}>
      <p class="muted about screen-only">{current.about}</p>
      <Guarded key={current.id} {...current} />
    </div>
  );
}
