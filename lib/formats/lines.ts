/** A cursor over the lines of a text. LF, CRLF and CR each end a line. */
export class Lines {
  /** The number of the line that `next` last gave, from 1. */
  number = 0;
  private position = 0;
  // Remembered so that a text without one of the two is not searched to its end for every line.
  private nextLf = -1;
  private nextCr = -1;

  constructor(private readonly text: string) {}

  next(): string | undefined {
    const { text, position } = this;
    if (position >= text.length) return undefined;
    if (this.nextLf < position) this.nextLf = this.find('\n');
    if (this.nextCr < position) this.nextCr = this.find('\r');
    const end = Math.min(this.nextLf, this.nextCr);
    const isCrlf = this.nextLf === end + 1 && this.nextLf < text.length;
    this.position = end + (isCrlf ? 2 : 1);
    this.number++;
    return text.slice(position, end);
  }

  /** Whether the last line was the text's last, and did not end in CRLF. */
  get stoppedShort(): boolean {
    return this.position >= this.text.length && !this.text.endsWith('\r\n');
  }

  private find(char: string): number {
    const index = this.text.indexOf(char, this.position);
    return index === -1 ? this.text.length : index;
  }
}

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
