import { type Converter, refusal } from './converter';

export const boolean: Converter<boolean> = {
  name: 'boolean',
  harmless: true,
  parse(text) {
    const word = text.trim().toLowerCase();
    if (['true', 'yes', 'on', '1'].includes(word)) return true;
    if (['false', 'no', 'off', '0'].includes(word)) return false;
    throw refusal('is not a boolean, such as true/false, yes/no, on/off or 1/0');
  },
  format: String,
};
