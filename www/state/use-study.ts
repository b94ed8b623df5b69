// How a view computes.
import { useLayoutEffect, useMemo } from "preact/hooks";
import { pools } from "../engine/engine.ts";
import { Job, type Methods, type Options } from "../engine/job.ts";
import { whileAwaited } from "../engine/latest.ts";
import type { Pool } from "../engine/pool.ts";
import { Study, type StudyState, type Work } from "../engine/study.ts";
import { antenna } from "./antenna.ts";

/** Runs `work` whenever the antenna or the JSON of `input` changes, unless `input` is undefined. */
export function useStudy<Input, Result>(
  input: Input | undefined,
  work: Work<Input, Result>,
  pool?: Pool,
): StudyState<Input, Result> {
  const study = useMemo(() => new Study<Input, Result>(pool), [pool]);
  const current = antenna.value;
  useLayoutEffect(() => study.ask(current, input, work));
  useLayoutEffect(() => () => study.stop(), [study]);
  return study.state(current, input);
}

/** For event handlers. */
export function callOnce<Name extends keyof Methods>(
  name: Name,
  options?: Options<Methods[Name]>,
): Promise<ReturnType<Methods[Name]>> {
  return whileAwaited(() => new Job(antenna.value, pools.studies).call(name, options));
}
