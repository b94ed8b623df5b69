// The solution of the request, and its proof in the background.
import { computed, effect } from "@preact/signals";
import type { Request, Solution } from "clusterfeed";
import { pools } from "../engine/engine.ts";
import { Study, type Work } from "../engine/study.ts";
import { loaded } from "./antenna.ts";
import { request, without } from "./request.ts";

/** A proof is not worth starting while a slider still moves. */
const PROOF_DELAY_MS = 200;

const solving = new Study<Request, Solution>(pools.answer);
const relaxing = new Study<Request, Solution>(pools.answer);
const proving = new Study<Request, Solution>(pools.proofs);

export function isOpen(solution: Solution): boolean {
  return solution.status === "feasible" || solution.status === "not-found";
}

export function beforeProof(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, PROOF_DELAY_MS));
}

const solve: Work<Request, Solution> = (job, input) => job.call("solve", input);
const prove: Work<Request, Solution> = (job, input) => beforeProof().then(() => solve(job, { ...input, prove: true }));

const asked = computed(() => loaded.value && request.value);
const askedWithoutLimit = computed(() => asked.value && without(asked.value, "maxEcc"));

export const search = computed(() => solving.state(loaded.value, asked.value));

/** The same request with no ECC limit. */
export const unlimited = computed(() => relaxing.state(loaded.value, askedWithoutLimit.value));

const toProve = computed(() => {
  const { value, input, stale } = search.value;
  return value && !stale && isOpen(value) ? input : undefined;
});

export const proof = computed(() => proving.state(loaded.value, toProve.value));

export const answer = computed(() => (proof.value.stale ? undefined : proof.value.value) ?? search.value.value);

export function followRequest(): void {
  effect(() => solving.ask(loaded.value, asked.value, solve));
  effect(() => relaxing.ask(loaded.value, askedWithoutLimit.value, solve));
  effect(() => proving.ask(loaded.value, toProve.value, prove));
}
