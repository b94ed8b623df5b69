import type { Basis } from "clusterfeed";
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { formatFixed } from "./format.ts";
import { polarWeights, WEIGHT_UNITS, type Weight } from "./weights.ts";

const PAGE_ROWS = 200;
const PALETTE_SIZE = 8;

/** The class that gives an element the colour of a cluster, counted from 0. */
export function clusterClass(index: number): string {
  return index < 0 ? "unused" : `cluster-${index % PALETTE_SIZE}`;
}

export function ClusterChip({ index, children }: { index: number; children: ComponentChildren }): VNode {
  return <span class={`chip ${clusterClass(index)}`}>{children}</span>;
}

interface TableProps {
  caption: string;
  hideCaption?: boolean;
  columns: ComponentChildren[];
  /** Or, for a long table, their number and a way to make one. */
  rows: ComponentChildren[][] | { length: number; at(index: number): ComponentChildren[] };
}

export function DataTable({ caption, hideCaption, columns, rows }: TableProps): VNode {
  const [wantedFirst, setFirst] = useState(0);
  const first = wantedFirst < rows.length ? wantedFirst : 0;
  const end = Math.min(first + PAGE_ROWS, rows.length);
  return (
    <div class="table">
      <div class="scroll" tabIndex={0} role="group" aria-label={`Table: ${caption}`}>
        <table>
          <caption class={hideCaption ? "unseen" : undefined}>{caption}</caption>
          <thead>
            <tr>
              {columns.map((column, index) => (
                <th key={index} scope="col">
                  {column}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {Array.from({ length: end - first }, (_, row) => (
              <tr key={row}>
                {rows.at(first + row)!.map((cell, index) => (
                  <td key={index}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > PAGE_ROWS && (
        <div class="buttons">
          <button type="button" disabled={first === 0} onClick={() => setFirst(first - PAGE_ROWS)}>
            Previous
          </button>
          <span class="muted">
            Rows {first + 1}–{end} of {rows.length}
          </span>
          <button type="button" disabled={end === rows.length} onClick={() => setFirst(end)}>
            Next
          </button>
        </div>
      )}
    </div>
  );
}

export function FeedTable({
  weights,
  clusters,
  basis,
}: {
  weights: Weight[];
  clusters: number[][];
  basis?: Basis;
}): VNode {
  const rows = polarWeights(weights, clusters)
    .filter(({ cluster, magnitude }) => cluster !== null || magnitude > 0)
    .map(({ port, cluster, magnitude, relativeDb, degrees }) => [
      port,
      cluster === null ? "–" : <ClusterChip index={cluster - 1}>{cluster}</ClusterChip>,
      formatFixed(magnitude, 3),
      relativeDb === null ? "off" : formatFixed(relativeDb, 1),
      relativeDb === null ? "–" : formatFixed(degrees, 1).replace("−180.0", "180.0"),
    ]);
  const columns = ["Port", "Cluster", `Magnitude (${WEIGHT_UNITS[basis ?? "waves"]})`, "dB", "Phase (°)"];
  return <DataTable caption="Feed" hideCaption columns={columns} rows={rows} />;
}
