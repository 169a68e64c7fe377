import { visitRegExpAST, parseRegExpLiteral } from '@eslint-community/regexpp';

// V8 runs `x*` in constant space, where `x` is one character. Any other endless repeat can take
// stack for each round, and throw a RangeError on a text of some megabytes. `x+` does so only once
// the process has compiled many patterns, so a small test would not show it.

const ONE_CHARACTER = ['Character', 'CharacterClass', 'CharacterSet'];

const create = ({ report }) => ({
  'Literal[regex]'(node) {
    const pattern = parseRegExpLiteral(node.raw);
    visitRegExpAST(pattern, {
      onQuantifierEnter({ min, max, element, raw }) {
        const isFlat = min === 0 && ONE_CHARACTER.includes(element.type) && !pattern.flags.unicode;
        if (max !== Infinity || isFlat) return;
        report({ node, message: `${raw} can run out of stack: write xx* or x{1,99}.` });
      },
    });
  },
});

export default { rules: { repeats: { create } } };
