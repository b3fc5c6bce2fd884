import type { Plant } from "../api/types";
import { Controller } from "../faceplate/controller";
import { LoopTrend } from "../faceplate/loop_trend";
import { LoopPage } from "../faceplate/view";
import { Card } from "../parts/card";
import { Comparison } from "./comparison";
import { Test } from "./test";

export function TuningView({ plant, block }: { plant: Plant; block?: string }) {
  return (
    <LoopPage plant={plant} view="tuning" block={block ?? plant.loops.find((loop) => loop.tuner !== null)?.block}>
      {(plate) => (
        <>
          <div class="beside">
            <div class="stack">
              <Controller plate={plate} brief />
              {plate.tuner ? (
                <Test plate={plate} tuner={plate.tuner} />
              ) : (
                <Card title="Test">
                  <p>No tuner is wired to this loop. Add an AUTOTUNE or a RELAY_TUNE to the loop file.</p>
                  <p>
                    Or step the output in manual, export the trend, give the file to <code>takt tune</code>, and enter
                    its settings below.
                  </p>
                </Card>
              )}
            </div>
            <LoopTrend plate={plate} />
          </div>
          <Comparison key={plate.block} plate={plate} />
        </>
      )}
    </LoopPage>
  );
}
