import { type Converter, Refusal } from './converter';

export const json: Converter = {
  name: 'JSON',
  parse(text) {
    try {
      return JSON.parse(text, (_name, value: unknown) => Object.freeze(value)) as unknown;
    } catch {
      // The engine's message is dropped: it quotes a few characters, cut where masking can't
      // follow.
      throw new Refusal('is not JSON, such as {"retries": 3}');
    }
  },
  format: (value) => JSON.stringify(value),
};
