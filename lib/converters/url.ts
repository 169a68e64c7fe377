import { orUndefined } from '../problems/finding';
import { type Converter, refusal } from './converter';

/**
 * What `URL` accepts but misreads: `localhost:8080` and `C:\data` as schemes, an inline comment
 * as a fragment, and tabs and line ends as nothing.
 */
const MISREAD = /^[\w.-]{1,999}:\d{1,5}(?:[/?#,]|$)|^[a-z]:(?!\/\/)|\s#|[\t\r\n]/i;

export const url: Converter<URL> = {
  name: 'URL',
  lenient: true,
  parse(text) {
    const trimmed = text.trim();
    // `URL.canParse` is no substitute: Node 20 gets it wrong for some Latin-1 hosts.
    const value = MISREAD.test(trimmed) ? undefined : orUndefined(() => new URL(trimmed));
    if (value) return value;
    throw refusal('is not an absolute URL, such as https://example.com/path');
  },
  format: String,
};

/** An absolute URL as it was typed. It may have several hosts, which `URL` refuses. */
export const urlText: Converter<string> = {
  name: 'URL',
  gives: 'strings',
  lenient: true,
  parse(text) {
    const trimmed = text.trim();
    const [, start = '', hosts = '', rest = ''] =
      /^([^/?#]*\/\/(?:[^/?#]*@)?)([^/?#]*)([^]*)$/.exec(trimmed) ?? [];
    if (!hosts.includes(',')) url.parse(trimmed);
    else if (/^(?:https?|wss?):/i.test(start) || /,,|^,|,$|:$/.test(hosts)) url.parse('');
    else for (const host of hosts.split(',')) url.parse(start + host + rest);
    return trimmed;
  },
  format: String,
};
