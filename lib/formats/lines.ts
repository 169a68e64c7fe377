export const LINE_END = /\r\n?|\n/;

/** Gives the number of the line that holds `text[index]`, for indexes that never go back. */
export function lineCounter(text: string): (index: number) => number {
  const ends = /\r\n?|\n/g;
  let line = 1;
  let hasEnd = ends.test(text);
  return (index) => {
    for (; hasEnd && ends.lastIndex <= index; hasEnd = ends.test(text)) line++;
    return line;
  };
}

export function lineAt(text: string, index: number): number {
  return lineCounter(text)(index);
}
