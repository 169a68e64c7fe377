export { PropsModule } from './nest/props.module';
export type { PropsModuleAsyncOptions, PropsModuleOptions } from './nest/call';

export { fromConfig, fromDefaults, fromFile, fromMap } from './loader/from';
export { type Explanation, LoadedProps, loadProps } from './loader/loaded-props';
export type { LoadOptions, ParseOptions, ReadOptions } from './loader/options';
export { parseProperties } from './loader/parse-properties';
export { toMap } from './loader/to-map';
export { toPlain } from './loader/to-plain';

export { Prop, Properties, type PropertiesOptions, type PropOptions } from './schema/decorators';
export { t } from './schema/t';
export type { PropType } from './schema/types';
export type { ConfigClass } from './slots/model';

export { Secret } from './converters/secret';

export type { Origin, Problem, ProblemCode } from './problems/problem';
export { PropsError } from './problems/props-error';
