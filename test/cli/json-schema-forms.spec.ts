import { valueSchema } from '../../lib/cli/json-schema/values';
import { CONVERTERS } from '../../lib/schema/members-of-t';
import { BUILT_IN } from '../../lib/schema/shape-of';

/** These types take any text, or text whose form no pattern could check. */
const WITHOUT_FORM = ['string', 'JSON', 'PEM'];

it('every other type has a form, so that an editor does not accept any text for it', () => {
  const lacking = [...BUILT_IN.values(), ...Object.values(CONVERTERS)]
    .filter((converter) => !('pattern' in valueSchema(converter, true)))
    .map(({ name }) => name);
  expect(lacking.sort()).toEqual(WITHOUT_FORM.sort());
});
