import type { Converter } from './converter';

export const string: Converter<string> = {
  name: 'string',
  verbatim: true,
  parse: (text) => text,
  format: String,
};
