export function hasPlaceholder(text: string): boolean {
  return text.includes('${');
}

/** The text that expands to `text`. */
export function escapePlaceholders(text: string): string {
  return text.replaceAll('${', () => '$${');
}
