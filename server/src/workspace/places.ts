/** A place in a file as people count it: from line 1 and column 1, a column being one character. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

/** Finds the places of offsets in one text. */
export function placesIn(file: string, text: string): (offset: number) => Place {
  let starts: number[] | undefined;
  return (offset) => {
    starts ??= [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    const pairs = text.slice(starts[low], offset).match(/[\udc00-\udfff]/g)?.length ?? 0;
    return { file, line: low + 1, column: offset - starts[low] - pairs + 1 };
  };
}

export function printPlace({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}
