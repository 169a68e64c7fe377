import { bounded } from './limits';
import { hasEmbeddedSecret } from './masking';

// A secret may stand where a name or a path is due. So a message shows such a text only if it looks
// like a name or a path.

/** A word as people write one in a name: `HOST`, `OAUTH2CLIENT`, `poolSize`, `maxTTL` or `i18n`. */
const WORD =
  /^(?:[A-Z]{0,24}|[A-Z]{0,12}\d{1,3}[A-Z]{1,12}|[A-Z]?[a-z]{1,24}(?:\d?[A-Z][a-z]{1,20}){0,6}[A-Z]{0,4}|[a-z]?\d\d?[a-z]{1,2})\d{0,4}$/;
const MAX_NAME_LENGTH = 120;
const MAX_PATH_LENGTH = 400;

/** Whether a text is made of ordinary words, as a key or the name of a variable is. */
export function looksLikeName(text: string): boolean {
  if (text.length > MAX_NAME_LENGTH || !/[A-Za-z]/.test(text)) return false;
  const mixesStyles = /[a-z]\d*[A-Z]+_[A-Z]/.test(text); // As `hunter2DB_HOST` does.
  return !mixesStyles && text.split(/[._[\]-]/).every((word) => WORD.test(word));
}

/** Whether a text is a file's content, such as a key or JSON, or a URL with a password. */
export function looksLikeContent(text: string): boolean {
  return /[\r\n]|-----BEGIN |^\s*\{\s*"|:\/\/[^/]*:[^/]*@/.test(bounded(text));
}

/** Whether a text has a folder or a file's ending, and nothing in it looks random. */
export function looksLikePath(text: string): boolean {
  if (text.length > MAX_PATH_LENGTH || looksLikeContent(text) || hasEmbeddedSecret(text)) {
    return false;
  }
  const hasForm = /^(?:\.{0,2}|~|[A-Za-z]:)[/\\]|^[a-z][a-z\d_.-]*[/\\]|\.[a-z][a-z\d]{1,9}$/.test(
    text,
  );
  const hasRandomPart = text
    .split(/[^A-Za-z\d]/)
    .some((word) => word.length > 10 && !WORD.test(word));
  return hasForm && !hasRandomPart && !/[=+!?*]/.test(text);
}
