// The inside and Viterbi loops of the induced PLTIG.
import {
  canAdjoin,
  cellAt,
  DEAD,
  exchange,
  findSplits,
  HEADER,
  int,
  Job,
  join,
  listRoots,
  power,
  startExponent,
  startWeight,
  vectorBytes,
} from "./inducedCells";

/** Scales the cell so that its largest value is near 1, and applies the thresholds. False if nothing is left. */
function normalise(job: Job, cell: usize, exponent: i32, bytes: usize): bool {
  const first = cell + HEADER,
    end = first + <usize>job.stageCount * bytes;
  let tops = f32x4.splat(0);
  for (let at = first; at < end; at += 16) tops = f32x4.pmax(tops, v128.load(at));
  tops = f32x4.pmax(tops, f32x4.shuffle(tops, tops, 2, 3, 0, 1));
  const top = max(f32x4.extract_lane(tops, 0), f32x4.extract_lane(tops, 1));
  const shift = (reinterpret<i32>(top) >> 23) - 127;
  const width = load<i32>(cell, 4) - load<i32>(cell);
  if (shift < -126 || (job.floor > 0 && width > 1 && <f32>(exponent + shift) < -job.floor * <f32>width)) return false;
  const scale = f32x4.splat(power(-shift)),
    least = f32x4.splat(width > 1 ? job.beam * top : 0);
  for (let at = first; at < end; at += 16) {
    const value = v128.load(at);
    v128.store(at, v128.and(f32x4.mul(value, scale), f32x4.ge(value, least)));
  }
  store<i32>(cell, exponent + shift, 8);
  return true;
}

// @inline
function fillChart(job: Job, best: bool): void {
  const length = job.length,
    bytes = vectorBytes(job),
    symbols = job.anchorCount * job.states;
  const stagesBytes = <usize>job.stageCount * bytes,
    cellBytes = HEADER + stagesBytes + <usize>job.siteCount * bytes;
  const weights = job.local + <usize>(job.siteCount * symbols) * bytes;
  exchange(job, job.local, false);
  memory.fill(job.table, 0, (<usize>((length + 1) * (length + 1))) << 2);
  const local = job.local,
    scratch = job.splits;
  let cell = job.cells,
    entry = job.entries;
  const entriesEnd = entry + ((<usize>job.entryCount) << 4);
  for (let end = 1; end <= length; end++) {
    for (let start = end - 1; start >= int(job.earliestStart, end); start--) {
      if (end > int(job.furthestEnd, start) || (job.live && !load<u8>(job.live + <usize>(start * (length + 1) + end))))
        continue;
      const splitsEnd = findSplits(job, start, end),
        stages = cell + HEADER;
      if (end - start > 1 && splitsEnd == job.splits) continue;
      for (let at = cell; at < cell + cellBytes; at += 16) v128.store(at, f32x4.splat(0));
      store<i32>(cell, start);
      store<i32>(cell, end, 4);
      let exponent = end - start > 1 ? DEAD : 0;
      for (let split = job.splits; split < splitsEnd; split += 12) exponent = max(exponent, load<i32>(split, 8));
      for (; entry < entriesEnd && load<i32>(entry) == start; entry += 16) {
        v128.store64_lane(stages + ((<usize>load<i32>(entry, 4)) << 3), v128.load32_splat(entry, 8), 0);
      }
      for (let move = 0; move < job.moveCount; move++) {
        const from = <usize>int(job.moves, 3 * move) * bytes,
          site = int(job.moves, 3 * move + 2);
        const target = stages + <usize>int(job.moves, 3 * move + 1) * bytes,
          weight = weights + <usize>move * bytes;
        if (site < 0) {
          if (from == 0 && end - start > 1) continue;
          for (let t: usize = 0; t < bytes; t += 16)
            v128.store(
              target + t,
              join(v128.load(target + t), f32x4.mul(v128.load(weight + t), v128.load(stages + from + t)), best),
            );
          continue;
        }
        const side = (<usize>int(job.sides, site)) << 2;
        for (let split = job.splits; split < splitsEnd; split += 12) {
          const hostCell = load<usize>(split + 4 - side);
          if (from == 0 && load<i32>(hostCell, 4) - load<i32>(hostCell) > 1) continue;
          const host = hostCell + HEADER + from,
            guest = load<usize>(split + side) + HEADER + stagesBytes + <usize>site * bytes;
          const factor = f32x4.splat(power(load<i32>(split, 8) - exponent));
          for (let t: usize = 0; t < bytes; t += 16) {
            const value = f32x4.mul(
              f32x4.mul(v128.load(host + t), v128.load(guest + t)),
              f32x4.mul(v128.load(weight + t), factor),
            );
            v128.store(target + t, join(v128.load(target + t), value, best));
          }
        }
      }
      if (!normalise(job, cell, exponent, bytes)) continue;
      for (let site = 0; site < job.siteCount; site++) {
        const side = int(job.sides, site);
        if (!canAdjoin(job, side, start, end)) continue;
        const roots = stages + stagesBytes - bytes + ((<usize>side) << 2),
          target = stages + stagesBytes + <usize>site * bytes;
        const rows = local + <usize>(site * symbols) * bytes,
          listEnd = listRoots(roots, symbols, scratch);
        for (let at = scratch; at < listEnd; at += 4) {
          const symbol = load<usize>(at);
          const row = rows + symbol * bytes,
            factor = v128.load32_splat(roots + (symbol << 3));
          for (let t: usize = 0; t < bytes; t += 16)
            v128.store(target + t, join(v128.load(target + t), f32x4.mul(v128.load(row + t), factor), best));
        }
      }
      store<usize>(job.table + ((<usize>(start * (length + 1) + end)) << 2), cell);
      cell += cellBytes;
    }
  }
  job.cellsEnd = cell;
}

export function inducedInside(job: Job): void {
  fillChart(job, false);
  job.exponent = DEAD;
  job.total = 0;
  for (let middle = 0; middle <= job.length; middle++) {
    const exponent = startExponent(job, middle);
    if (exponent == DEAD) continue;
    const value = startWeight(job, 0, cellAt(job, 0, middle)) * startWeight(job, 1, cellAt(job, middle, job.length));
    if (value == 0) continue;
    const top = max(exponent, job.exponent);
    job.total = job.total * power(job.exponent - top) + value * power(exponent - top);
    job.exponent = top;
  }
}

export function inducedViterbi(job: Job): void {
  fillChart(job, true);
}
