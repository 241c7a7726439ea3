// The outside loop of the induced PLTIG, which gives posteriors and expected counts.
import {
  canAdjoin,
  cellAt,
  DEAD,
  exchange,
  findSplits,
  globalSymbol,
  HEADER,
  int,
  Job,
  lanesSum,
  listRoots,
  power,
  startExponent,
  startWeight,
  vectorBytes,
} from "./inducedCells";

function startOutside(job: Job, side: i32, cell: usize, rest: f32, toOutside: usize): void {
  const row = job.start + ((<usize>(side * (job.symbolCount + 1))) << 2);
  const roots = cell + HEADER + <usize>(job.stageCount - 1) * vectorBytes(job) + ((<usize>side) << 2);
  const choices = cell ? job.anchorCount * job.states : 1;
  for (let symbol = 0; symbol < choices; symbol++) {
    const at = row + ((<usize>(cell ? globalSymbol(job, symbol) : job.symbolCount)) << 2),
      root = roots + ((<usize>symbol) << 3);
    const flow = rest * load<f32>(at);
    if (cell) store<f32>(root + toOutside, load<f32>(root + toOutside) + flow);
    store<f32>(at + job.toCounts, load<f32>(at + job.toCounts) + (cell ? flow * load<f32>(root) : flow));
  }
}

/** The inside pass differentiated: each cell gets a twin with d log Z / d value, and expected counts are added up. */
export function inducedOutside(job: Job): void {
  const length = job.length,
    bytes = vectorBytes(job),
    symbols = job.anchorCount * job.states;
  const stagesBytes = <usize>job.stageCount * bytes,
    cellBytes = HEADER + stagesBytes + <usize>job.siteCount * bytes;
  const weights = job.local + <usize>(job.siteCount * symbols) * bytes;
  const toLocalCounts = weights + <usize>job.moveCount * bytes - job.local,
    toOutside = job.cellsEnd - job.cells;
  memory.fill(job.local + toLocalCounts, 0, toLocalCounts);
  memory.fill(job.cellsEnd, 0, toOutside);
  for (let middle = 0; middle <= length; middle++) {
    const exponent = startExponent(job, middle),
      left = cellAt(job, 0, middle),
      right = cellAt(job, middle, length);
    if (exponent == DEAD) continue;
    const scale = power(exponent - job.exponent) / job.total,
      leftWeight = startWeight(job, 0, left),
      rightWeight = startWeight(job, 1, right);
    if (leftWeight * rightWeight == 0) continue;
    startOutside(job, 0, left, scale * rightWeight, toOutside);
    startOutside(job, 1, right, scale * leftWeight, toOutside);
  }
  for (let cell = job.cellsEnd - cellBytes; cell >= job.cells; cell -= cellBytes) {
    const start = load<i32>(cell),
      end = load<i32>(cell, 4),
      stages = cell + HEADER,
      splitsEnd = findSplits(job, start, end);
    for (let site = 0; site < job.siteCount; site++) {
      const side = int(job.sides, site);
      if (!canAdjoin(job, side, start, end)) continue;
      const roots = stages + stagesBytes - bytes + ((<usize>side) << 2),
        flow = stages + stagesBytes + <usize>site * bytes + toOutside;
      const rows = job.local + <usize>(site * symbols) * bytes,
        listEnd = listRoots(roots, symbols, splitsEnd);
      for (let at = splitsEnd; at < listEnd; at += 4) {
        const root = roots + (load<usize>(at) << 3);
        const row = rows + load<usize>(at) * bytes,
          counts = row + toLocalCounts,
          factor = v128.load32_splat(root);
        let sum = f32x4.splat(0);
        for (let t: usize = 0; t < bytes; t += 16) {
          const gradient = v128.load(flow + t);
          sum = f32x4.add(sum, f32x4.mul(gradient, v128.load(row + t)));
          v128.store(counts + t, f32x4.add(v128.load(counts + t), f32x4.mul(gradient, factor)));
        }
        store<f32>(root + toOutside, load<f32>(root + toOutside) + lanesSum(sum));
      }
    }
    let posterior = f32x4.splat(0);
    for (let move = job.moveCount - 1; move >= 0; move--) {
      const from = <usize>int(job.moves, 3 * move) * bytes,
        site = int(job.moves, 3 * move + 2);
      const flow = stages + <usize>int(job.moves, 3 * move + 1) * bytes + toOutside,
        weight = weights + <usize>move * bytes,
        counts = weight + toLocalCounts;
      if (site < 0) {
        if (from == 0 && end - start > 1) continue;
        for (let t: usize = 0; t < bytes; t += 16) {
          const gradient = f32x4.mul(v128.load(flow + t), v128.load(weight + t)),
            source = stages + from + t;
          v128.store(source + toOutside, f32x4.add(v128.load(source + toOutside), gradient));
          v128.store(counts + t, f32x4.add(v128.load(counts + t), f32x4.mul(gradient, v128.load(source))));
        }
        continue;
      }
      const side = (<usize>int(job.sides, site)) << 2;
      for (let split = job.splits; split < splitsEnd; split += 12) {
        const hostCell = load<usize>(split + 4 - side);
        if (from == 0 && load<i32>(hostCell, 4) - load<i32>(hostCell) > 1) continue;
        const host = hostCell + HEADER + from,
          guest = load<usize>(split + side) + HEADER + stagesBytes + <usize>site * bytes;
        const factor = f32x4.splat(power(load<i32>(split, 8) - load<i32>(cell, 8)));
        for (let t: usize = 0; t < bytes; t += 16) {
          const gradient = f32x4.mul(f32x4.mul(v128.load(flow + t), v128.load(weight + t)), factor);
          const toHost = f32x4.mul(gradient, v128.load(guest + t)),
            hostValue = v128.load(host + t),
            used = f32x4.mul(toHost, hostValue);
          v128.store(host + toOutside + t, f32x4.add(v128.load(host + toOutside + t), toHost));
          v128.store(
            guest + toOutside + t,
            f32x4.add(v128.load(guest + toOutside + t), f32x4.mul(gradient, hostValue)),
          );
          v128.store(counts + t, f32x4.add(v128.load(counts + t), used));
          posterior = f32x4.add(posterior, used);
        }
      }
    }
    store<f32>(cell, end - start > 1 ? lanesSum(posterior) : 1, 12);
  }
  for (let entry = job.entries; entry < job.entries + ((<usize>job.entryCount) << 4); entry += 16) {
    const value = cellAt(job, load<i32>(entry), load<i32>(entry) + 1) + HEADER + ((<usize>load<i32>(entry, 4)) << 3);
    store<f32>(
      entry,
      load<f32>(value) * load<f32>(value + toOutside) + load<f32>(value, 4) * load<f32>(value + toOutside, 4),
      12,
    );
  }
  exchange(job, job.local + toLocalCounts, true);
}
