import type { ComponentChildren, VNode } from "preact";

export function Step(props: { number: number; title: ComponentChildren; children: ComponentChildren }): VNode {
  return (
    <section class="step">
      <h2>
        <span class="number">{props.number}</span> {props.title}
      </h2>
      {props.children}
    </section>
  );
}
