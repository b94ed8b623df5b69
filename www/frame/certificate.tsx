// The certificate is computed only when it is asked for, which can take as long as a proof.
import type { Request } from "clusterfeed";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Job } from "../engine/job.ts";
import { antenna } from "../state/antenna.ts";
import { useStudy } from "../state/use-study.ts";
import { download } from "../ui/download.ts";
import { StudyStatus } from "../ui/text.tsx";

export function CertificateButton({ request }: { request: Request }): VNode {
  const subject = antenna.value.whole.key + JSON.stringify(request);
  const [wantedFor, setWantedFor] = useState<string>();
  const study = useStudy(wantedFor === subject ? request : undefined, async (job: Job<void>, input) => {
    const { certificate, solution } = await job.call("certify", input);
    if (!certificate) throw new Error(`There is no certificate. ${solution.proof?.message ?? ""}`);
    download("certificate.json", JSON.stringify(certificate), "application/json");
    setWantedFor(undefined);
  });
  if (wantedFor === subject) return <StudyStatus study={study} label="Making the certificate" />;
  return (
    <button type="button" class="quiet save" onClick={() => setWantedFor(subject)}>
      Certificate
    </button>
  );
}
